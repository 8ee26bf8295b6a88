package org.sqhd.engine.convergence;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sqhd.engine.problem.Checks;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.StepEstimate;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Solver;
import org.sqhd.engine.validity.StepRules;

/**
 * Chooses the steps that a scenario leaves out. A {@link Ladder} of trials begins with far too few,
 * and its error is extrapolated to the tolerance.
 */
final class StepChoice {
  private static final double SAFETY = 1.25;

  /** The share of the sampling error that a step error may be. */
  private static final double SAMPLING_SHARE = 1.0 / 3;

  /** The first trial has the rules of thumb's steps over this; a sampled one, over the second. */
  private static final int COARSE = 16;

  private static final int COARSE_SAMPLED = 3;

  /** Trials give up at this many times the rules' steps, or that much work if it is more. */
  private static final int FINEST = 8;

  private static final double PATIENCE = 0x1p24;

  /** Another rung is worth its cost while the run has this many times its steps. */
  private static final int CHEAP = 24;

  /** With more stages than this, they are not tried one by one. */
  private static final int MOST_TRIED_STAGES = 6;

  private final Problem problem;
  private final Solver solver;
  private final TimeGrid time;
  private final Trials trials;
  private final StepRules rules;
  private final List<StepLimits> limits;

  StepChoice(Problem problem, Solver solver, Preparation preparation) {
    this.problem = problem;
    this.solver = solver;
    time = problem.time();
    trials = new Trials(problem, solver, preparation, "choosing the steps");
    rules = new StepRules(problem, trials.densities());
    limits = stages().mapToObj(s -> limits(problem, s)).toList();
  }

  private StepLimits limits(Problem asked, int stage) {
    return free(stage)
        ? StepLimits.of(asked, stage, trials.densities(), rules)
        : new StepLimits(1, 0);
  }

  TimeGrid choose() {
    List<OptionalDouble> byRule =
        stages().mapToObj(s -> solver.stepsByRule(problem, s, trials.densities())).toList();
    if (byRule.stream().allMatch(OptionalDouble::isPresent)) {
      // These schemes are of fourth order, in a drive too.
      double driven = StrictMath.pow(Checks.DEFAULT_TOLERANCE / time.checks().tolerance(), 0.25);
      return with(
          s ->
              Math.max(
                  byRule.get(s).orElseThrow(),
                  limits.get(s).least() > limits.get(s).unit()
                      ? driven * limits.get(s).least()
                      : 0));
    }
    int coarse = problem.method().sampled() ? COARSE_SAMPLED : COARSE;
    Problem small = trials.problem().withTime(trials.problem().time().with(time.checks()));
    int[] first =
        stages()
            .map(
                s ->
                    free(s)
                        ? limits(small, s).atLeast(rules.localSteps(s) / coarse)
                        : time.stage(s).steps())
            .toArray();
    Allowance allowance = new Allowance(problem, time.checks().tolerance(), SAMPLING_SHARE);
    Ladder ladder = new Ladder(trials, allowance, first, this::free);
    double finest =
        Math.max(
            Math.max(2.0 * ladder.total(), trials.steps(PATIENCE)),
            FINEST * stages().mapToDouble(rules::allSteps).sum());
    while (!done(ladder)) {
      if (ladder.total() >= Math.min(finest, TimeGrid.MAX_STEPS / 8.0)) {
        return unconverged(ladder);
      }
      ladder.climb();
    }
    return extrapolated(ladder);
  }

  private boolean done(Ladder ladder) {
    StepError error = ladder.error();
    return error.excess() <= 1
        || ladder.settled()
        || (ladder.converging() && SAFETY * Math.sqrt(error.excess()) < CHEAP);
  }

  /** Minimises Σ n_s with Σ c_s/n_s² fixed, so that n_s ∝ c_s^(1/3). */
  private TimeGrid extrapolated(Ladder ladder) {
    StepError error = ladder.error();
    int[] steps = ladder.steps();
    long count = stages().filter(this::free).count();
    Optional<double[]> shares =
        count > 1 && count <= MOST_TRIED_STAGES && error.excess() > 4
            ? ladder.shares()
            : Optional.empty();
    // Fewer steps than were tried would rest on no trial, but for those of a much smaller error.
    double factor = Math.max(error.excess() < 0.01 ? 0.5 : 1, SAFETY * Math.sqrt(error.excess()));
    double[] roots =
        stages()
            .mapToDouble(
                s -> shares.map(all -> StrictMath.cbrt(all[s] * steps[s] * steps[s])).orElse(0.0))
            .toArray();
    double common = Math.sqrt(Arrays.stream(roots).sum());
    TimeGrid chosen =
        with(
            s ->
                shares.isPresent()
                    ? Math.max(steps[s], factor * roots[s] * common)
                    : factor * steps[s]);
    double left =
        shares.isPresent()
            ? stages().mapToDouble(s -> shares.get()[s] * fall(steps, chosen, s)).sum()
            : stages().filter(this::free).mapToDouble(s -> fall(steps, chosen, s)).max().orElse(1);
    return chosen.with(new StepEstimate(left * error.share(), Optional.empty()));
  }

  private static double fall(int[] steps, TimeGrid chosen, int stage) {
    double ratio = (double) steps[stage] / Math.max(1, chosen.stage(stage).steps());
    return ratio * ratio;
  }

  private TimeGrid unconverged(Ladder ladder) {
    StepError error = ladder.error();
    // An error that falls, though slowly, is taken to be of first order.
    boolean falling = error.asymptotic() && ladder.fall() > 1.5 && Double.isFinite(ladder.fall());
    double factor = falling ? Math.min(16, SAFETY * error.excess()) : 2;
    TimeGrid chosen = with(s -> factor * ladder.steps()[s]);
    if (falling && factor >= error.excess()) {
      return chosen.with(new StepEstimate(error.share() / factor, Optional.empty()));
    }
    String warning =
        String.format(
            Locale.ROOT,
            "The chosen steps may not meet time.tolerance: %s still changed by %s from a trial of"
                + " %d steps to one of twice as many. The gas may be unstable or chaotic, or its"
                + " potential too steep for the grid. Measure the error with time.check-step ="
                + " true.",
            error.observable(),
            Steps.percent(error.share()),
            ladder.total());
    return chosen.with(new StepEstimate(Double.NaN, Optional.of(warning)));
  }

  private TimeGrid with(IntToDoubleFunction steps) {
    int[] chosen =
        stages()
            .map(s -> free(s) ? limits.get(s).round(steps.applyAsDouble(s)) : time.stage(s).steps())
            .toArray();
    if (Arrays.stream(chosen).asLongStream().sum() >= TimeGrid.MAX_STEPS) {
      throw new ObjectionException(
          "time.tolerance",
          "needs more than " + TimeGrid.MAX_STEPS + " steps; raise it, or shorten the run");
    }
    return time.withSteps(chosen);
  }

  private boolean free(int stage) {
    return time.stage(stage).automatic();
  }

  private IntStream stages() {
    return IntStream.range(0, time.stages().size());
  }
}
