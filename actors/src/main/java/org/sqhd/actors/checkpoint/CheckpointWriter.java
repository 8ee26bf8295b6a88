package org.sqhd.actors.checkpoint;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.actors.ledger.Delivery;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.wire.Wire;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.protocol.CheckpointHeader;
import org.sqhd.protocol.Errors;
import org.sqhd.protocol.Kept;
import org.sqhd.protocol.Piece;
import org.sqhd.protocol.Sums;

/** Writes the format that {@code checkpoint.proto} describes, a piece at a time. */
final class CheckpointWriter {
  /** "SQHDCKPT". */
  static final long MAGIC = 0x53514844434B5054L;

  static final int FORMAT = 2;

  private CheckpointWriter() {}

  static void write(Checkpoint checkpoint, OutputStream target) throws IOException {
    CRC32C checksum = new CRC32C();
    DataOutputStream out =
        new DataOutputStream(
            new CheckedOutputStream(new BufferedOutputStream(target, Wire.CHUNK_BYTES), checksum));
    out.writeLong(MAGIC);
    out.writeInt(FORMAT);
    header(checkpoint).writeDelimitedTo(out);
    write(checkpoint.savedWork().totals(), out);
    write(checkpoint.savedWork().tail().map(Delivery::snapshots).orElse(List.of()), out);
    if (checkpoint.savedWork().state().isPresent()) {
      write(checkpoint.savedWork().state().get(), out);
    }
    for (byte[] kept : new TreeMap<>(checkpoint.prepared()).values()) {
      write(kept, out);
    }
    out.writeInt((int) checksum.getValue());
    out.flush();
  }

  private static void write(List<Snapshot> snapshots, OutputStream out) throws IOException {
    for (Snapshot snapshot : snapshots) {
      for (Piece piece : Wire.pieces(snapshot)) {
        piece.writeDelimitedTo(out);
      }
    }
  }

  /** In chunks, since a channel copies whatever it is given to native memory. */
  private static void write(byte[] bytes, OutputStream out) throws IOException {
    for (long from = 0; from < bytes.length; from += Wire.CHUNK_BYTES) {
      out.write(bytes, (int) from, (int) Math.min(Wire.CHUNK_BYTES, bytes.length - from));
    }
  }

  private static CheckpointHeader header(Checkpoint checkpoint) {
    SavedWork savedWork = checkpoint.savedWork();
    CheckpointHeader.Builder header =
        CheckpointHeader.newBuilder()
            .setScenario(checkpoint.scenario())
            .setFingerprint(checkpoint.fingerprint())
            .setNumerics(checkpoint.numerics())
            .setWallSeconds(checkpoint.wallSeconds())
            .setBatches(savedWork.batches())
            .setTotals(sums(savedWork.totals(), savedWork.breakdown()))
            .setTargetReached(savedWork.targetReached());
    savedWork
        .tail()
        .ifPresent(
            tail ->
                header
                    .setTailBatch(Wire.encode(tail.batch()))
                    .setTail(sums(tail.snapshots(), tail.spike())));
    savedWork.state().ifPresent(state -> header.setStateLength(state.length));
    new TreeMap<>(checkpoint.prepared())
        .forEach(
            (name, kept) ->
                header.addPrepared(Kept.newBuilder().setName(name).setLength(kept.length)));
    for (ConvergencePoint point : savedWork.history()) {
      Errors.Builder errors = Errors.newBuilder().setTrajectories(point.trajectories());
      errors.putAllLargest(point.errors());
      header.addHistory(errors);
    }
    return header.build();
  }

  private static Sums sums(List<Snapshot> snapshots, Optional<Breakdown> spike) {
    Sums.Builder sums = Sums.newBuilder();
    snapshots.forEach(snapshot -> sums.addLengths(snapshot.length()));
    spike.map(Wire::encode).ifPresent(sums::setSpike);
    return sums.build();
  }
}
