package org.sqhd.engine.ensemble;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.sqhd.engine.accuracy.rounding.BlockValues;
import org.sqhd.engine.accuracy.rounding.RoundingBias;
import org.sqhd.engine.numerics.noise.NoisePath;
import org.sqhd.engine.numerics.storage.Storage;
import org.sqhd.engine.observable.SnapshotLayout;
import org.sqhd.engine.observable.Subset;
import org.sqhd.engine.observable.view.TrajectoryView;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Snapshot;

/**
 * Takes a run's first trajectories through both precisions on the same noise, in blocks that each
 * estimate every series. What it finds depends on the problem alone.
 */
final class RoundingPilot {
  private static final String ACTIVITY = "measuring the rounding of single precision";

  /** The pilot has one in so many of a large run's trajectories, up to the largest blocks. */
  private static final int ONE_IN = 64;

  private static final int LARGEST_BLOCK = 16;
  private static final int BLOCKS = 8;

  /** A smaller run has half the blocks. */
  private static final int SMALL_RUN = 256;

  private static final int MOST_SAMPLES = 16;

  private final Discretisation discretisation;
  private final SnapshotLayout layout;
  private final Problem problem;
  private final TimeGrid time;
  private final int blocks;
  private final int blockSize;

  /** The earliest step in which any of its trajectories spiked. */
  private final AtomicInteger spike = new AtomicInteger(Integer.MAX_VALUE);

  private final AtomicLong done = new AtomicLong();

  RoundingPilot(Discretisation discretisation, SnapshotLayout layout) {
    this.discretisation = discretisation;
    this.layout = layout;
    problem = discretisation.problem();
    time = problem.time();
    long total = problem.ensemble().trajectories();
    blocks = total < SMALL_RUN ? BLOCKS / 2 : BLOCKS;
    // A variance needs two, but each large field is dear.
    int least = FieldLayout.of(problem) == FieldLayout.LINES && total < SMALL_RUN / 2 ? 1 : 2;
    blockSize = (int) Math.max(least, Math.min(LARGEST_BLOCK, total / (ONE_IN * BLOCKS)));
  }

  /**
   * It is kept with the run, and measured again only for an ensemble that needs a larger pilot. The
   * scalar kernel has no rounding of that kind.
   */
  Optional<RoundingBias> measure(
      Supplier<TrajectoryGroup> single, Supplier<Supplier<TrajectoryGroup>> twin) {
    Preparation preparation = discretisation.preparation();
    String name = "rounding of " + blocks + " x " + blockSize;
    Optional<RoundingBias> kept = preparation.recall(name).flatMap(RoundingBias::read);
    if (kept.isPresent() || !discretisation.kernel().lanes().single()) {
      return kept;
    }
    List<Supplier<TrajectoryGroup>> dynamics = List.of(twin.get(), single);
    List<BlockValues> values = List.of(new BlockValues(blocks), new BlockValues(blocks));
    preparation.threads().all(2, i -> run(dynamics.get(i).get(), values.get(i)));
    int valid = spike.get() > time.steps() ? time.samples() + 1 : time.samplesBefore(spike.get());
    RoundingBias bias = RoundingBias.between(values.get(1), values.get(0), valid);
    preparation.keep(name, bias.save());
    return Optional.of(bias);
  }

  private void run(TrajectoryGroup group, BlockValues values) {
    Recording recording = new Recording(group.newView(), values);
    int trajectories = blocks * blockSize;
    double work = 2.0 * trajectories * time.steps();
    for (int first = 0; first < trajectories; first += group.width()) {
      int count = Math.min(group.width(), trajectories - first);
      group.start(first, count, NoisePath.PLAIN);
      recording.add(first, count, 0);
      for (int step = 1; step <= time.steps() && step < spike.get(); step++) {
        discretisation.preparation().progress(ACTIVITY, done.addAndGet(count) / work);
        if (!group.step(step, time)) {
          spike.accumulateAndGet(step, Math::min);
        } else if (time.endsAtSample(step)) {
          recording.add(first, count, time.sampleAfter(step));
        }
      }
    }
  }

  /**
   * Counted from the last, where rounding has gathered most. Matrices have samples of their own.
   */
  private boolean compared(int sample) {
    int stride = (time.samples() + MOST_SAMPLES - 1) / MOST_SAMPLES;
    return (time.samples() - sample) % Math.max(1, stride) == 0
        || problem.output().observables().stream()
            .anyMatch(o -> o.matrix() && problem.output().keeps(o, sample, time));
  }

  /** One precision's blocks, which may straddle its groups. */
  private final class Recording {
    private final TrajectoryView[] view;
    private final BlockValues values;
    private final SnapshotLayout.Recorder recorder =
        layout.newRecorder(discretisation.kernel().rows());
    private final Storage storage = Storage.of(time.samples() + 1, layout::length);
    private final boolean remembers =
        problem.output().observables().stream().anyMatch(Observable::spansTimes);
    private final Map<Integer, Snapshot> unfinished = new HashMap<>();

    Recording(TrajectoryView view, BlockValues values) {
      this.view = new TrajectoryView[] {view};
      this.values = values;
    }

    void add(int first, int count, int sample) {
      boolean compared = compared(sample);
      if (!compared && !remembers) {
        return;
      }
      for (int index = first; index < first + count; ) {
        Snapshot begun = unfinished.remove(sample);
        Snapshot block = begun == null ? layout.empty(sample) : begun.loaded();
        do {
          view[0].load(index - first, index, sample);
          recorder.add(block, Subset.ALL, view, 1);
        } while (++index % blockSize > 0 && index < first + count);
        if (compared && index % blockSize > 0) {
          unfinished.put(sample, block.keptIn(storage));
        } else if (compared) {
          values.add(index / blockSize - 1, sample, layout.series(List.of(block), all -> true));
        }
      }
    }
  }
}
