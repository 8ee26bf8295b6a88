package org.sqhd.actors.checkpoint;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.UUID;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.protocol.SamplePart;

/**
 * Writes one run's checkpoints so that each costs what is new. An evolution's samples and the
 * prepared states go into parts, once, and later checkpoints only name those.
 */
final class IncrementalWriter {

  /** Less than this is written again with each checkpoint, which spares the folder tiny files. */
  static final int SMALLEST_PART = 1 << 20;

  /** Parts grow with the samples before them, so that there are a few thousand at most. */
  private static final int GROWTH = 256;

  /** Where the files go. */
  @FunctionalInterface
  interface Target {

    /** {@code part} is empty for the checkpoint itself, which comes after its new parts. */
    void write(OptionalLong part, Iterator<ByteString> bytes) throws IOException;
  }

  private record Samples(SamplePart part, List<Snapshot> snapshots) {}

  private record Prepared(long id, WeakReference<SavedState> bytes) {}

  private List<Samples> samples = new ArrayList<>();
  private Map<String, Prepared> prepared = new HashMap<>();

  /** Notes that a part holds the next samples. */
  void stored(SamplePart part, List<Snapshot> snapshots) {
    samples.add(new Samples(part, snapshots));
  }

  void stored(String name, long part, SavedState kept) {
    prepared.put(name, new Prepared(part, new WeakReference<>(kept)));
  }

  /** If it fails, no later checkpoint relies on the parts that it wrote. */
  void write(Checkpoint checkpoint, Target target) throws IOException {
    // The totals of an ensemble change with every batch.
    SavedWork work = checkpoint.savedWork();
    List<Samples> sampleParts = write(work.batches() == 0 ? work.totals() : List.of(), target);
    Map<String, Prepared> preparedParts = write(checkpoint.prepared(), target);
    Map<String, Long> ids = new HashMap<>();
    preparedParts.forEach((name, part) -> ids.put(name, part.id()));
    List<SamplePart> parts = sampleParts.stream().map(Samples::part).toList();
    target.write(OptionalLong.empty(), CheckpointWriter.checkpoint(checkpoint, parts, ids));
    samples = sampleParts;
    prepared = preparedParts;
  }

  private List<Samples> write(List<Snapshot> all, Target target) throws IOException {
    List<Samples> parts = new ArrayList<>();
    int next = 0;
    for (Samples earlier : samples) {
      int end = next + earlier.snapshots().size();
      // Snapshots are equal only if they share their array.
      if (end > all.size() || !all.subList(next, end).equals(earlier.snapshots())) {
        break;
      }
      parts.add(earlier);
      next = end;
    }
    List<Snapshot> rest = List.copyOf(all.subList(next, all.size()));
    if (bytes(rest) >= Math.max(SMALLEST_PART, bytes(all) / GROWTH)) {
      long id = newId();
      target.write(OptionalLong.of(id), CheckpointWriter.part(id, rest));
      parts.add(
          new Samples(SamplePart.newBuilder().setId(id).setSamples(rest.size()).build(), rest));
    }
    return parts;
  }

  private Map<String, Prepared> write(Map<String, SavedState> all, Target target)
      throws IOException {
    Map<String, Prepared> parts = new HashMap<>();
    for (Map.Entry<String, SavedState> kept : new TreeMap<>(all).entrySet()) {
      Prepared earlier = prepared.get(kept.getKey());
      if (earlier != null && earlier.bytes().refersTo(kept.getValue())) {
        parts.put(kept.getKey(), earlier);
      } else if (kept.getValue().length() >= SMALLEST_PART) {
        long id = newId();
        target.write(OptionalLong.of(id), CheckpointWriter.part(id, kept.getValue()));
        parts.put(kept.getKey(), new Prepared(id, new WeakReference<>(kept.getValue())));
      }
    }
    return parts;
  }

  private static long bytes(List<Snapshot> snapshots) {
    return Double.BYTES * snapshots.stream().mapToLong(Snapshot::length).sum();
  }

  /** Random, since a folder takes parts from several processes and two runs. */
  private static long newId() {
    return UUID.randomUUID().getLeastSignificantBits();
  }
}
