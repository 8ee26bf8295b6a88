package org.sqhd.engine.ensemble;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.numerics.storage.StateFormat;
import org.sqhd.engine.numerics.storage.StateInput;
import org.sqhd.engine.numerics.storage.StateOutput;
import org.sqhd.engine.observable.SnapshotLayout;
import org.sqhd.engine.observable.Subset;
import org.sqhd.engine.observable.estimator.Estimators;
import org.sqhd.engine.observable.estimator.Workspace;
import org.sqhd.engine.observable.quantity.HistoryMemory;
import org.sqhd.engine.observable.view.TrajectoryHistory;
import org.sqhd.engine.observable.view.TrajectoryView;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.scheme.SchemeMemory;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.Footprint;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Snapshot;

/** A {@link DeterministicFlow} as a simulation, with a second one for the step check. */
public final class DeterministicSimulation extends AveragedSimulation
    implements SequentialSimulation {
  /** Site-steps in one piece of work. */
  private static final int PIECE = 1 << 16;

  private static final StateFormat FORMAT = new StateFormat("state", 1);

  /** Starts a flow; {@code refined} tells the one at half the step from the other. */
  @FunctionalInterface
  public interface Starter {
    DeterministicFlow start(Discretisation discretisation, boolean refined, ParallelLoop loop);
  }

  private final Starter starter;

  public DeterministicSimulation(
      Discretisation discretisation, Estimators estimators, Starter starter) {
    super(discretisation, estimators, List.of());
    this.starter = starter;
  }

  /** A flow's bytes include one saved copy of its state. */
  public static Footprint footprint(Problem problem, Estimators estimators, long flowBytes) {
    int flows = problem.time().checkStep() ? 2 : 1;
    SchemeMemory scheme = SchemeMemory.of(problem);
    return new Footprint(
        flows * (flowBytes + HistoryMemory.bytes(problem, 2) + scheme.workerBytes(problem, 1))
            + Workspace.bytesPerSite(problem, 1) * problem.lattice().sites()
            + SnapshotLayout.tableBytes(problem, estimators)
            + (2L * flows - 1) * scheme.sharedBytes(problem),
        0,
        SnapshotLayout.bytes(problem, estimators),
        SnapshotLayout.residentBytes(problem, estimators));
  }

  @Override
  public Evolution start(Optional<SavedState> saved, Executor executor, int threads) {
    Run run = new Run(new ParallelLoop(executor, threads, Long.MAX_VALUE));
    return saved.map(bytes -> FORMAT.read(bytes, run::restore)).orElse(run);
  }

  private final class Run implements Evolution {
    private final TimeGrid time = problem().time();
    private final DeterministicFlow flow;
    private final Optional<DeterministicFlow> refined;
    private final SnapshotLayout.Recorder recorder =
        layout.newRecorder(discretisation.kernel().rows());
    private final TrajectoryHistory history = new TrajectoryHistory();
    private final TrajectoryHistory refinedHistory = new TrajectoryHistory();
    private int step;
    private int sample;

    Run(ParallelLoop loop) {
      flow = starter.start(discretisation, false, loop);
      refined =
          time.checkStep()
              ? Optional.of(starter.start(discretisation.refined(), true, loop))
              : Optional.empty();
    }

    @Override
    public Event advance() {
      for (long work = 0; step < time.stepOfSample(sample); ) {
        if (work >= PIECE) {
          return new Working();
        }
        // The first pieces are short, so that a pace is soon known.
        int most = Math.min(flow.stepsAtOnce(), 1 + step / 2);
        int steps = Math.min(most, time.stepOfSample(sample) - step);
        step += steps;
        work += flow.stepWork() * steps * time.stepper(step).subSteps();
        OptionalDouble breakdown = flow.advance(steps);
        if (breakdown.isEmpty() && refined.isPresent()) {
          breakdown = refined.get().advance(2 * steps);
        }
        if (breakdown.isPresent()) {
          return new BrokeDown(new Breakdown(step, breakdown.getAsDouble()));
        }
      }
      Snapshot snapshot = layout.empty(sample);
      TrajectoryView[] view = {flow.read(sample).after(history)};
      recorder.add(snapshot, Subset.ALL, view, 1);
      if (refined.isPresent()) {
        recorder.add(snapshot, Subset.CHECKED, view, 1);
        recorder.add(
            snapshot,
            Subset.REFINED,
            new TrajectoryView[] {refined.get().read(sample).after(refinedHistory)},
            1);
      }
      sample++;
      return new Sampled(layout.requireFinite(snapshot));
    }

    @Override
    public double progress() {
      return (double) step / Math.max(1, time.steps());
    }

    @Override
    public Optional<SavedState> save() {
      return Optional.of(FORMAT.write(this::write));
    }

    private List<Integer> header() {
      return List.of(discretisation.sites(), problem().components(), time.steps(), time.samples());
    }

    private void write(StateOutput out) throws IOException {
      header().forEach(out::integer);
      out.integer(step);
      out.integer(sample);
      flow.save(out.data());
      if (refined.isPresent()) {
        refined.get().save(out.data());
      }
      if (problem().output().reference().isPresent()) {
        history.save(out.data());
        refinedHistory.save(out.data());
      }
    }

    Run restore(StateInput in) throws IOException {
      header().forEach(in::expect);
      step = in.integer();
      sample = in.integer();
      flow.restore(in.data());
      if (refined.isPresent()) {
        refined.get().restore(in.data());
      }
      if (problem().output().reference().isPresent()) {
        history.restore(in.data(), discretisation.sites());
        refinedHistory.restore(in.data(), discretisation.sites());
      }
      return this;
    }
  }
}
