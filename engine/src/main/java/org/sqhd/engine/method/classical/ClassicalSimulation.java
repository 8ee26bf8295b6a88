package org.sqhd.engine.method.classical;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import org.sqhd.engine.ensemble.AveragedSimulation;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.observable.Estimators;
import org.sqhd.engine.observable.SnapshotLayout;
import org.sqhd.engine.observable.Subset;
import org.sqhd.engine.observable.TrajectoryView;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.Footprint;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.splitting.PotentialFlow;
import org.sqhd.engine.state.PreparedState;

/**
 * A {@link ClassicalFlow} as a simulation. It is quick beside an ensemble, so a resumed one
 * restarts.
 */
final class ClassicalSimulation extends AveragedSimulation implements SequentialSimulation {
  /** Site-steps in one piece of work. */
  private static final int PIECE = 1 << 16;

  /** Starts a flow; {@code refined} tells the one at half the step from the other. */
  @FunctionalInterface
  interface Starter {
    ClassicalFlow start(Discretisation discretisation, boolean refined);
  }

  private final Starter starter;

  ClassicalSimulation(Problem problem, Preparation preparation, Starter starter) {
    super(
        Discretisation.of(problem, ScalarKernel.INSTANCE, PreparedState.of(problem, preparation)),
        Estimators.EXACT,
        List.of());
    this.starter = starter;
  }

  static Footprint footprint(Problem problem, long flowBytes) {
    int flows = problem.time().checkStep() ? 2 : 1;
    return new Footprint(
        flows * flowBytes
            + SnapshotLayout.tableBytes(problem, Estimators.EXACT)
            + (2L * flows - 1) * PotentialFlow.cachedBytes(problem),
        0,
        SnapshotLayout.bytes(problem, Estimators.EXACT));
  }

  PreparedState initial() {
    return discretisation.initial();
  }

  @Override
  public Evolution start(Optional<byte[]> saved, Executor executor, int threads) {
    if (saved.isPresent()) {
      throw new IllegalArgumentException(problem().method().key() + " saves no state");
    }
    return new Run();
  }

  private final class Run implements Evolution {
    private final TimeGrid time = problem().time();
    private final ClassicalFlow flow = starter.start(discretisation, false);
    private final Optional<ClassicalFlow> refined =
        time.checkStep()
            ? Optional.of(starter.start(discretisation.refined(), true))
            : Optional.empty();
    private final SnapshotLayout.Recorder recorder =
        layout.newRecorder(discretisation.kernel().rows());
    private int step;
    private int sample;

    @Override
    public Event advance() {
      for (long work = 0; step < sample * time.stepsPerSample(); work += discretisation.sites()) {
        if (work >= (problem().method() == Method.EULER ? 1 : PIECE)) {
          return new Working();
        }
        step++;
        OptionalDouble breakdown = flow.advance();
        for (int half = 0; half < 2 && breakdown.isEmpty() && refined.isPresent(); half++) {
          breakdown = refined.get().advance();
        }
        if (breakdown.isPresent()) {
          return new BrokeDown(new Breakdown(step, breakdown.getAsDouble()));
        }
      }
      Snapshot snapshot = layout.empty(sample);
      TrajectoryView[] view = {flow.read(sample)};
      recorder.add(snapshot, Subset.ALL, view, 1);
      if (refined.isPresent()) {
        recorder.add(snapshot, Subset.CHECKED, view, 1);
        recorder.add(
            snapshot, Subset.REFINED, new TrajectoryView[] {refined.get().read(sample)}, 1);
      }
      sample++;
      return new Sampled(layout.requireFinite(snapshot));
    }

    @Override
    public double progress() {
      return (double) step / time.steps();
    }

    @Override
    public Optional<byte[]> save() {
      return Optional.empty();
    }
  }
}
