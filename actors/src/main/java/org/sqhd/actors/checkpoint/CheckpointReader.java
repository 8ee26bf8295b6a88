package org.sqhd.actors.checkpoint;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.actors.RunException;
import org.sqhd.actors.ledger.Delivery;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.wire.Assembly;
import org.sqhd.actors.wire.MalformedException;
import org.sqhd.actors.wire.Wire;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.protocol.CheckpointHeader;
import org.sqhd.protocol.Errors;
import org.sqhd.protocol.Kept;
import org.sqhd.protocol.Piece;
import org.sqhd.protocol.Sums;

/** Reads a checkpoint, believing nothing before its checksum and no size beyond the file's. */
final class CheckpointReader {
  private static final int PREAMBLE = Long.BYTES + Integer.BYTES;

  /** A checkpoint's bytes, which are read twice. */
  @FunctionalInterface
  interface Bytes {
    InputStream open() throws IOException;
  }

  private CheckpointReader() {}

  /**
   * Reads a file.
   *
   * @throws IOException if it is damaged or cannot be read
   * @throws RunException.BadInput if it is sound, but in another version's format
   */
  static Checkpoint read(Path file) throws IOException {
    return read(() -> Files.newInputStream(file), Files.size(file), file.toString());
  }

  /** The label in a file's header, which is not verified. */
  static String numerics(Path file) throws IOException {
    try (DataInputStream in = open(() -> Files.newInputStream(file))) {
      in.skipNBytes(PREAMBLE);
      CheckpointHeader header = CheckpointHeader.parseDelimitedFrom(in);
      if (header == null) {
        throw new MalformedException("it is cut short");
      }
      return header.getNumerics();
    }
  }

  static Checkpoint read(Bytes file, long size, String name) throws IOException {
    verify(file, size);
    try (DataInputStream in = open(file)) {
      if (in.readLong() != CheckpointWriter.MAGIC) {
        throw new MalformedException("it is not a checkpoint");
      }
      int format = in.readInt();
      if (format < 1 || format > CheckpointWriter.FORMAT) {
        throw new RunException.BadInput(
            name
                + " has format "
                + format
                + ", and this sqhd reads formats up to "
                + CheckpointWriter.FORMAT
                + ". Resume with the version that wrote it.");
      }
      Checkpoint checkpoint = parse(in, size);
      if (in.readNBytes(Integer.BYTES + 1).length != Integer.BYTES) {
        throw new MalformedException("its length is wrong");
      }
      return checkpoint;
    } catch (InvalidProtocolBufferException | EOFException unreadable) {
      throw new MalformedException("its contents cannot be decoded");
    }
  }

  private static DataInputStream open(Bytes file) throws IOException {
    return new DataInputStream(new BufferedInputStream(file.open(), Wire.CHUNK_BYTES));
  }

  private static void verify(Bytes file, long size) throws IOException {
    if (size <= PREAMBLE + Integer.BYTES) {
      throw new MalformedException("it is cut short");
    }
    try (DataInputStream in = open(file)) {
      CRC32C checksum = new CRC32C();
      byte[] buffer = new byte[Wire.CHUNK_BYTES];
      for (long left = size - Integer.BYTES; left > 0; left -= buffer.length) {
        int length = (int) Math.min(left, buffer.length);
        in.readFully(buffer, 0, length);
        checksum.update(buffer, 0, length);
      }
      if (in.readInt() != (int) checksum.getValue()) {
        throw new MalformedException("its checksum is wrong");
      }
    }
  }

  private static Checkpoint parse(DataInputStream in, long size) throws IOException {
    CheckpointHeader header = CheckpointHeader.parseDelimitedFrom(in);
    if (header == null
        || header.getBatches() < 0
        || !Double.isFinite(header.getWallSeconds())
        || header.getWallSeconds() < 0) {
      throw new MalformedException("its header is wrong");
    }
    List<Snapshot> totals = snapshots(header.getTotals(), in, size);
    Optional<Delivery> tail = Optional.empty();
    if (header.hasTail()) {
      tail =
          Optional.of(
              new Delivery(
                  Wire.decode(header.getTailBatch()),
                  snapshots(header.getTail(), in, size),
                  spike(header.getTail())));
    }
    Optional<byte[]> state = Optional.empty();
    if (header.hasStateLength()) {
      state = Optional.of(bytes(header.getStateLength(), in, size));
    } else if (header.hasState()) {
      state = Optional.of(header.getState().toByteArray());
    }
    Map<String, byte[]> prepared = new HashMap<>();
    for (Kept kept : header.getPreparedList()) {
      prepared.put(kept.getName(), bytes(kept.getLength(), in, size));
    }
    SavedWork savedWork =
        new SavedWork(
            header.getBatches(),
            totals,
            spike(header.getTotals()),
            tail,
            header.getTargetReached(),
            header.getHistoryList().stream().map(CheckpointReader::point).toList(),
            state);
    return new Checkpoint(
        header.getScenario(),
        header.getFingerprint(),
        header.getNumerics(),
        header.getWallSeconds(),
        savedWork,
        Map.copyOf(prepared));
  }

  private static byte[] bytes(int length, DataInputStream in, long size) throws IOException {
    if (length < 0 || length > size) {
      throw new MalformedException("it announces more than it holds");
    }
    byte[] bytes = new byte[length];
    for (long from = 0; from < length; from += Wire.CHUNK_BYTES) {
      in.readFully(bytes, (int) from, (int) Math.min(Wire.CHUNK_BYTES, length - from));
    }
    return bytes;
  }

  private static List<Snapshot> snapshots(Sums sums, InputStream in, long size) throws IOException {
    if (sums.getLengthsList().stream().anyMatch(n -> n < 0 || n > size / Double.BYTES)) {
      throw new MalformedException("it announces more than it holds");
    }
    Assembly assembly = new Assembly(sums.getLengthsCount(), sums::getLengths);
    while (assembly.size() < sums.getLengthsCount()) {
      Piece piece = Piece.parseDelimitedFrom(in);
      if (piece == null) {
        break;
      }
      assembly.add(piece);
    }
    return assembly.finish(sums.getLengthsCount());
  }

  private static Optional<Breakdown> spike(Sums sums) throws MalformedException {
    return sums.hasSpike() ? Optional.of(Wire.decode(sums.getSpike())) : Optional.empty();
  }

  private static ConvergencePoint point(Errors stored) {
    Map<String, Double> errors = new TreeMap<>(stored.getLargestMap());
    errors.values().removeIf(error -> !(error > 0 && Double.isFinite(error)));
    return new ConvergencePoint(stored.getTrajectories(), Collections.unmodifiableMap(errors));
  }
}
