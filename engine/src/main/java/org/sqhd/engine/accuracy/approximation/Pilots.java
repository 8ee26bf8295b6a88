package org.sqhd.engine.accuracy.approximation;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sqhd.engine.accuracy.step.Trial;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.ensemble.EnsembleSolver;
import org.sqhd.engine.ensemble.Theory;
import org.sqhd.engine.method.field.PositiveP;
import org.sqhd.engine.method.field.TruncatedWigner;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.Stepper;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.scheme.StepperLimits;
import org.sqhd.engine.simulation.Preparation;

/** What the small runs by another method share. Costs are in site-steps of one field. */
final class Pilots {
  /** Not the run's own, so that a verdict does not change with that. */
  static final long SEED = 0x70696c6f74L;

  /** What a pilot may always take: a few tenths of a second. */
  static final double LEAST_BUDGET = 0x1p26;

  /** And what it never exceeds, since results wait for it. */
  static final double MOST_BUDGET = 0x1p30;

  /** Larger problems would need memory that the run has not reserved. */
  static final int MOST_MODES = 1 << 17;

  private static final double SHARE_OF_RUN = 0.02;

  /** A step costs as much as this many sites more, and a sample as this many steps. */
  private static final int STEP_OVERHEAD = 8;

  private static final int STEPS_A_SAMPLE = 20;

  /** The share of one trajectory's scatter below which a series counts as zero. */
  private static final double SCATTER = 1e-2;

  private Pilots() {}

  static long modes(Problem problem) {
    return (long) (problem.lattice().sites() - 1) * problem.model().fields() + problem.components();
  }

  /** Of one field with that many samples. */
  static double cost(Problem problem, int samples) {
    double modes = (double) modes(problem);
    boolean matrix = problem.output().observables().stream().anyMatch(Observable::matrix);
    return (modes + STEP_OVERHEAD) * (problem.time().subSteps() + STEPS_A_SAMPLE * (samples + 1.0))
        + (matrix ? modes * modes : 0);
  }

  /** Of the run itself, as far as that is known beforehand. */
  static double costOfRun(Problem problem) {
    double trajectories =
        !problem.sampled()
            ? (double) modes(problem)
            : problem.ensemble().target().isPresent()
                ? 0
                : (double) problem.ensemble().trajectories();
    int fields = problem.method().phaseSpace() == Method.PhaseSpace.WIGNER ? 1 : 2;
    return fields * trajectories * cost(problem, problem.time().samples());
  }

  static double budget(Problem problem) {
    return Math.min(MOST_BUDGET, Math.max(LEAST_BUDGET, SHARE_OF_RUN * costOfRun(problem)));
  }

  /** The size of a series that a symmetry makes zero, from its standard error. */
  static double floor(double error, long trajectories) {
    return SCATTER * error * Math.sqrt((double) trajectories);
  }

  /** About that many samples, evenly spread, with the first and the last of each stage. */
  static int[] samples(TimeGrid time, int about) {
    int stride = Math.max(1, (time.samples() + about - 1) / about);
    return IntStream.rangeClosed(0, time.samples())
        .filter(
            sample ->
                sample % stride == 0
                    || sample == time.samples()
                    || time.stageOfSample(sample + 1) != time.stageOfSample(sample))
        .toArray();
  }

  /** The problem's steps as its method can take them: as fine, and at least so many in all. */
  static TimeGrid steps(Problem problem, int fewest) {
    TimeGrid time = problem.time();
    List<Stage> stages =
        IntStream.range(0, time.stages().size())
            .mapToObj(
                s -> {
                  Stage stage = time.stage(s);
                  boolean kept = StepperLimits.available(problem, s).contains(stage.stepper());
                  int finer = kept ? 1 : stage.stepper().subSteps();
                  int more = (fewest + time.steps() - 1) / Math.max(1, time.steps());
                  int most = TimeGrid.MAX_STEPS / Math.max(1, time.steps());
                  return stage
                      .withSteps(stage.steps() * Math.min(most, Math.max(finer, more)))
                      .with(kept ? stage.stepper() : Stepper.SECOND);
                })
            .toList();
    return new TimeGrid(stages, false);
  }

  /** No two methods share their single trajectories, nor their order in time. */
  static boolean ofOneMethod(Observable observable) {
    return observable.domain() == Quantity.Domain.SHOTS
        || !observable.shotFormulas().isEmpty()
        || observable.spansTimes();
  }

  /** With only what methods share. */
  static Problem comparable(Problem problem) {
    return problem.withOutput(problem.output().without(Pilots::ofOneMethod));
  }

  /** Runs twa or positive-p from the state that {@code run} has found. Empty if it overflows. */
  static Optional<Trial> run(Problem pilot, Discretisation run) {
    Theory theory = pilot.method() == Method.TWA ? new TruncatedWigner() : PositiveP.FIELDS;
    Preparation recalling =
        new Preparation() {
          @Override
          public Optional<SavedState> recall(String name) {
            return run.preparation().recall(name);
          }
        };
    try {
      return Optional.of(
          Trial.of(new EnsembleSolver(theory, run::kernel).prepare(pilot, recalling), share -> {}));
    } catch (ArithmeticException overflow) {
      return Optional.empty();
    }
  }
}
