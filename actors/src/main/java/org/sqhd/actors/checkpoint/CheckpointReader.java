package org.sqhd.actors.checkpoint;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunException;
import org.sqhd.actors.ledger.Delivery;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.wire.Assembly;
import org.sqhd.actors.wire.MalformedException;
import org.sqhd.actors.wire.Wire;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.numerics.storage.Storage;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.protocol.CheckpointHeader;
import org.sqhd.protocol.Errors;
import org.sqhd.protocol.Piece;
import org.sqhd.protocol.PreparedState;
import org.sqhd.protocol.SamplePart;
import org.sqhd.protocol.Sums;

/** Reads a checkpoint, believing nothing before its checksum and no size beyond its files'. */
final class CheckpointReader {
  private final IncrementalWriter known;
  private final Optional<Path> file;
  private final boolean salvage;

  private CheckpointReader(Optional<Path> file, IncrementalWriter known, boolean salvage) {
    this.file = file;
    this.known = known;
    this.salvage = salvage;
  }

  /**
   * Reads a file, and the parts beside it.
   *
   * @param known learns what the parts hold
   * @param salvage whether to do without damaged parts, whose contents can be computed again
   * @throws IOException if it is damaged or cannot be read
   * @throws RunException.BadInput if it is sound, but in another version's format
   */
  static Checkpoint read(Path file, IncrementalWriter known, boolean salvage) throws IOException {
    ChecksummedBytes.verify(file);
    try (DataInputStream in = open(file)) {
      Checkpoint checkpoint =
          new CheckpointReader(Optional.of(file), known, salvage).parse(in, Files.size(file));
      requireEnd(in);
      return checkpoint;
    }
  }

  /** Reads a checkpoint with no parts as it arrives, and not beyond its end. */
  static Checkpoint read(InputStream stream) throws IOException {
    CRC32C checksum = new CRC32C();
    DataInputStream in =
        new DataInputStream(
            new CheckedInputStream(new BufferedInputStream(stream, Wire.CHUNK_BYTES), checksum));
    Checkpoint checkpoint =
        new CheckpointReader(Optional.empty(), new IncrementalWriter(), /* salvage= */ false)
            .parse(in, Long.MAX_VALUE);
    int expected = (int) checksum.getValue();
    if (in.readInt() != expected) {
      throw new MalformedException("its checksum is wrong");
    }
    return checkpoint;
  }

  /** A file's header, which is not verified. */
  static CheckpointHeader header(Path file) throws IOException {
    try (DataInputStream in = open(file)) {
      in.skipNBytes(CheckpointWriter.PREAMBLE);
      return header(in);
    } catch (InvalidProtocolBufferException | EOFException unreadable) {
      throw new MalformedException("its header cannot be decoded");
    }
  }

  private static CheckpointHeader header(InputStream in) throws IOException {
    CheckpointHeader header = CheckpointHeader.parseDelimitedFrom(in);
    if (header == null
        || header.getBatches() < 0
        || !Double.isFinite(header.getWallSeconds())
        || header.getWallSeconds() < 0) {
      throw new MalformedException("its header is wrong");
    }
    return header;
  }

  private static DataInputStream open(Path file) throws IOException {
    return new DataInputStream(
        new BufferedInputStream(Files.newInputStream(file), Wire.CHUNK_BYTES));
  }

  private static void requireEnd(InputStream in) throws IOException {
    if (in.readNBytes(Integer.BYTES + 1).length != Integer.BYTES) {
      throw new MalformedException("its length is wrong");
    }
  }

  private Checkpoint parse(DataInputStream in, long size) throws IOException {
    try {
      if (in.readLong() != CheckpointWriter.MAGIC) {
        throw new MalformedException("it is not a checkpoint");
      }
      int format = in.readInt();
      if (format < 1 || format > CheckpointWriter.FORMAT) {
        throw new RunException.BadInput(
            file.map(Path::toString).orElse("A checkpoint that was sent")
                + " has format "
                + format
                + ", and this sqhd reads formats up to "
                + CheckpointWriter.FORMAT
                + ". Resume with the version that wrote it.");
      }
      CheckpointHeader header = header(in);
      return new Checkpoint(
          header.getScenario(),
          header.getFingerprint(),
          header.getNumerics(),
          header.getWallSeconds(),
          work(header, in, size),
          prepared(header, in, size));
    } catch (InvalidProtocolBufferException | EOFException unreadable) {
      throw new MalformedException("its contents cannot be decoded");
    }
  }

  private SavedWork work(CheckpointHeader header, DataInputStream in, long size)
      throws IOException {
    Sums sums = header.getTotals();
    List<Snapshot> totals = new ArrayList<>();
    int next = 0;
    for (SamplePart part : header.getPartsList()) {
      int first = next;
      int count = part.getSamples();
      if (count < 1 || count > sums.getLengthsCount() - first) {
        throw new MalformedException("it announces more than it holds");
      }
      next += count;
      Optional<List<Snapshot>> found =
          totals.size() < first
              ? Optional.empty()
              : part(part.getId(), (its, bytes) -> snapshots(sums, first, count, its, bytes));
      found.ifPresent(totals::addAll);
      found.ifPresent(snapshots -> known.stored(part, snapshots));
    }
    List<Snapshot> rest = snapshots(sums, next, sums.getLengthsCount() - next, in, size);
    Optional<Delivery> tail = Optional.empty();
    if (header.hasTail()) {
      Sums last = header.getTail();
      tail =
          Optional.of(
              new Delivery(
                  Wire.decode(header.getTailBatch()),
                  snapshots(last, 0, last.getLengthsCount(), in, size),
                  spike(last)));
    }
    Optional<SavedState> state = Optional.empty();
    if (header.hasStateLength()) {
      state = Optional.of(bytes(header.getStateLength(), in, size));
    } else if (header.hasState()) {
      state = Optional.of(SavedState.of(header.getState().toByteArray()));
    }
    if (totals.size() < next) {
      // With no state the evolution restarts, and so makes the lost samples again.
      return SavedWork.sequential(totals, Optional.empty(), Optional.empty());
    }
    totals.addAll(rest);
    return new SavedWork(
        header.getBatches(),
        List.copyOf(totals),
        spike(sums),
        tail,
        header.getTargetReached(),
        header.getHistoryList().stream().map(CheckpointReader::point).toList(),
        state);
  }

  private Map<String, SavedState> prepared(CheckpointHeader header, DataInputStream in, long size)
      throws IOException {
    Map<String, SavedState> prepared = new HashMap<>();
    for (PreparedState kept : header.getPreparedList()) {
      if (kept.hasPart()) {
        Optional<SavedState> found =
            part(kept.getPart(), (its, bytes) -> bytes(kept.getLength(), its, bytes));
        found.ifPresent(bytes -> prepared.put(kept.getName(), bytes));
        found.ifPresent(bytes -> known.stored(kept.getName(), kept.getPart(), bytes));
      } else {
        prepared.put(kept.getName(), bytes(kept.getLength(), in, size));
      }
    }
    return Map.copyOf(prepared);
  }

  @FunctionalInterface
  private interface Contents<T> {
    T read(DataInputStream in, long size) throws IOException;
  }

  /** Empty if it is damaged, and the rest is to be salvaged. */
  private <T> Optional<T> part(long id, Contents<T> contents) throws IOException {
    Path part =
        file.orElseThrow(() -> new MalformedException("it lacks a part"))
            .resolveSibling(PartFiles.name(id));
    try {
      ChecksummedBytes.verify(part);
      try (DataInputStream in = open(part)) {
        if (in.readLong() != id) {
          throw new MalformedException("it is another part");
        }
        T found = contents.read(in, Files.size(part));
        requireEnd(in);
        return Optional.of(found);
      }
    } catch (IOException damaged) {
      if (salvage) {
        return Optional.empty();
      }
      throw new MalformedException(PartFiles.name(id) + ": " + Messages.cause(damaged));
    }
  }

  private static SavedState bytes(long length, DataInputStream in, long size) throws IOException {
    if (length < 0 || length > size) {
      throw new MalformedException("it announces more than it holds");
    }
    return SavedState.read(in, length);
  }

  private static List<Snapshot> snapshots(
      Sums sums, int first, int count, InputStream in, long size) throws IOException {
    List<Integer> lengths = sums.getLengthsList().subList(first, first + count);
    if (sums.getShots() < 0 || lengths.stream().anyMatch(n -> n < 0 || n > size / Double.BYTES)) {
      throw new MalformedException("it announces more than it holds");
    }
    Storage storage = Storage.of(sums.getLengthsCount(), sums::getLengths);
    Assembly assembly = new Assembly(first, count, sums::getLengths, sums.getShots(), storage);
    while (assembly.size() < count) {
      Piece piece = Piece.parseDelimitedFrom(in);
      if (piece == null) {
        break;
      }
      assembly.add(piece);
    }
    return assembly.finish(count);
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
