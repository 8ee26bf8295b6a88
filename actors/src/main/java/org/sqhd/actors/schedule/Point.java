package org.sqhd.actors.schedule;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunState;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.pipeline.BatchedJob;
import org.sqhd.engine.simulation.Footprint;

/** A point as the scheduler sees it. Other threads read only what is volatile. */
final class Point {
  enum Phase {
    WAITING,
    ACTIVE,
    /** Its results are being written, or its last checkpoint from a worker. */
    CLOSING,
    DONE
  }

  /** A batched job that has started, with what a worker needs to join it. */
  record Shared(BatchedJob job, long batches, Optional<Checkpoint> briefing) {}

  /** The most progress of a point whose results are not yet written. */
  private static final double UNWRITTEN = 0.99;

  final int index;

  /** Its place in a scan, for messages. */
  final Optional<String> label;

  final Footprint footprint;
  private final boolean batched;

  /** The machines at work on it, with the threads that each gives. */
  final Map<Machine, Integer> machines = new HashMap<>();

  /** A machine that has left a batched point does not join it again. */
  final Set<Machine> joined = new HashSet<>();

  volatile Phase phase;
  long openedAt;
  long lastNotice;

  /** Whether a worker has finished its evolution, so that only its results are left to write. */
  boolean evolved;

  @Nullable Shared shared;
  volatile @Nullable Run run;
  volatile PointStatus known;

  Point(
      int index,
      Optional<String> label,
      boolean batched,
      Footprint footprint,
      PointStatus earlier) {
    this.index = index;
    this.label = label;
    this.batched = batched;
    this.footprint = footprint;
    phase = earlier.finished() ? Phase.DONE : Phase.WAITING;
    known = earlier.finished() ? earlier : earlier.in(Optional.empty());
  }

  boolean batched() {
    return batched;
  }

  /** It counts as running, and as not quite done, until its results are written. */
  PointStatus status() {
    Run active = run;
    PointStatus last = known;
    if (active == null) {
      return last;
    }
    RunStatus now = active.status();
    PointStatus open = now.preparing().isPresent() ? last : PointStatus.of(now);
    return open.in(Optional.of(RunState.RUNNING)).at(Math.min(open.progress(), UNWRITTEN));
  }

  /** Roughly, and at least 1. */
  long batchesLeft() {
    Shared work = shared;
    return work == null
        ? Long.MAX_VALUE
        : Math.max(1, (long) Math.ceil(work.batches() * (1 - work.job().workDone().progress())));
  }

  int threads() {
    return machines.values().stream().mapToInt(Integer::intValue).sum();
  }

  boolean fitsIn(Machine machine) {
    return footprint.heap(1) <= machine.heap;
  }

  /** What it takes of a heap beyond the runtime's own needs. */
  long bytes(int threads) {
    return footprint.heap(threads) - Machine.RUNTIME_BYTES;
  }
}
