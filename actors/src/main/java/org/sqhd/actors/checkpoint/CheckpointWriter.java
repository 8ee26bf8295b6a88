package org.sqhd.actors.checkpoint;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.wire.Wire;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.protocol.CheckpointHeader;
import org.sqhd.protocol.Errors;
import org.sqhd.protocol.PreparedState;
import org.sqhd.protocol.SamplePart;
import org.sqhd.protocol.Sums;

/** Writes the format that {@code checkpoint.proto} describes, a piece at a time. */
final class CheckpointWriter {
  /** "SQHDCKPT". */
  static final long MAGIC = 0x53514844434B5054L;

  static final int FORMAT = 3;

  /** The bytes of those two. */
  static final int PREAMBLE = Long.BYTES + Integer.BYTES;

  private CheckpointWriter() {}

  /** A checkpoint that needs no part. */
  static Iterator<ByteString> whole(Checkpoint checkpoint) {
    return checkpoint(checkpoint, List.of(), Map.of());
  }

  /** A checkpoint, without what these parts hold of its samples and of what was prepared. */
  static Iterator<ByteString> checkpoint(
      Checkpoint checkpoint, List<SamplePart> sampleParts, Map<String, Long> preparedParts) {
    SavedWork work = checkpoint.savedWork();
    List<Iterable<ByteString>> sections = new ArrayList<>();
    sections.add(filled(ByteBuffer.allocate(PREAMBLE).putLong(MAGIC).putInt(FORMAT)));
    sections.add(List.of(delimited(header(checkpoint, sampleParts, preparedParts))));
    int inParts = sampleParts.stream().mapToInt(SamplePart::getSamples).sum();
    work.totals().stream().skip(inParts).forEach(sample -> sections.add(pieces(sample)));
    work.tail().ifPresent(tail -> tail.snapshots().forEach(each -> sections.add(pieces(each))));
    work.state().ifPresent(state -> sections.add(chunks(state)));
    Map<String, SavedState> prepared = new TreeMap<>(checkpoint.prepared());
    prepared.keySet().removeAll(preparedParts.keySet());
    prepared.values().forEach(kept -> sections.add(chunks(kept)));
    return new ChecksummedBytes(sections);
  }

  static Iterator<ByteString> part(long id, List<Snapshot> samples) {
    return part(id, samples.stream().map(CheckpointWriter::pieces));
  }

  static Iterator<ByteString> part(long id, SavedState kept) {
    return part(id, Stream.of(chunks(kept)));
  }

  private static Iterator<ByteString> part(long id, Stream<Iterable<ByteString>> contents) {
    Iterable<ByteString> opening = filled(ByteBuffer.allocate(Long.BYTES).putLong(id));
    return new ChecksummedBytes(Stream.concat(Stream.of(opening), contents).toList());
  }

  private static Iterable<ByteString> pieces(Snapshot snapshot) {
    return () ->
        StreamSupport.stream(Wire.pieces(snapshot).spliterator(), false)
            .map(CheckpointWriter::delimited)
            .iterator();
  }

  private static Iterable<ByteString> chunks(SavedState state) {
    return () -> state.pieces().stream().map(UnsafeByteOperations::unsafeWrap).iterator();
  }

  private static Iterable<ByteString> filled(ByteBuffer buffer) {
    return List.of(ByteString.copyFrom(buffer.flip()));
  }

  private static ByteString delimited(MessageLite message) {
    int size = message.getSerializedSize();
    byte[] bytes = new byte[CodedOutputStream.computeUInt32SizeNoTag(size) + size];
    try {
      CodedOutputStream.newInstance(bytes).writeMessageNoTag(message);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return UnsafeByteOperations.unsafeWrap(bytes);
  }

  private static CheckpointHeader header(
      Checkpoint checkpoint, List<SamplePart> sampleParts, Map<String, Long> preparedParts) {
    SavedWork savedWork = checkpoint.savedWork();
    CheckpointHeader.Builder header =
        CheckpointHeader.newBuilder()
            .setScenario(checkpoint.scenario())
            .setFingerprint(checkpoint.fingerprint())
            .setNumerics(checkpoint.numerics())
            .setWallSeconds(checkpoint.wallSeconds())
            .setBatches(savedWork.batches())
            .setTotals(sums(savedWork.totals(), savedWork.breakdown()))
            .addAllParts(sampleParts)
            .setTargetReached(savedWork.targetReached());
    savedWork
        .tail()
        .ifPresent(
            tail ->
                header
                    .setTailBatch(Wire.encode(tail.batch()))
                    .setTail(sums(tail.snapshots(), tail.spike())));
    savedWork.state().ifPresent(state -> header.setStateLength(state.length()));
    new TreeMap<>(checkpoint.prepared())
        .forEach(
            (name, kept) -> {
              PreparedState.Builder entry =
                  PreparedState.newBuilder().setName(name).setLength(kept.length());
              Optional.ofNullable(preparedParts.get(name)).ifPresent(entry::setPart);
              header.addPrepared(entry);
            });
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
    snapshots.stream().findFirst().ifPresent(first -> sums.setShots(first.shots().length()));
    spike.map(Wire::encode).ifPresent(sums::setSpike);
    return sums.build();
  }
}
