package org.sqhd.engine.convergence;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sqhd.engine.drive.Drives;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.StepEstimate;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Solver;
import org.sqhd.engine.validity.StepRules;

/**
 * Estimates the error of steps that break a rule of thumb, where trials can do so at a small part
 * of the run's cost. The rules are cautious, and often broken by runs that are accurate.
 */
final class StepReview {
  /** The share of an observable's size from which its step error is worth a warning. */
  private static final double NOTICEABLE = 1e-3;

  /** Trials may take this many site-steps, or this share of the run if that is more. */
  private static final double ALWAYS_AFFORDABLE = 0x1p23;

  private static final int ONE_IN = 4;

  /** The site-steps that setting trials up and sampling them may take, however short the run. */
  private static final double AFFORDABLE_SET_UP = 0x1p28;

  /** A sample of a large field, with its part of the set-up, takes as long as this many steps. */
  private static final int STEPS_A_SAMPLE = 15;

  /** The first trial has the run's steps over this. */
  private static final int COARSE = 64;

  private StepReview() {}

  /** False for a short run of a large field, which two trials of even one step would outlast. */
  static boolean affordable(Problem problem) {
    int samples =
        problem.time().stages().stream()
            .mapToInt(stage -> Math.min(Trials.MOST_SAMPLES, stage.samples()))
            .sum();
    double steps = 2.0 * STEPS_A_SAMPLE * (samples + 1);
    return problem.method().sampled()
        || steps * problem.lattice().sites() * problem.components() <= AFFORDABLE_SET_UP
        || steps * ONE_IN <= problem.time().steps();
  }

  static Optional<StepEstimate> of(Problem problem, Solver solver, Preparation preparation) {
    TimeGrid time = problem.time();
    Trials trials = new Trials(problem, solver, preparation, "estimating the step's error");
    StepRules rules = new StepRules(problem, trials.densities());
    int stages = time.stages().size();
    if (IntStream.range(0, stages).allMatch(s -> rules.allSteps(s) <= time.stage(s).steps())
        || solver.stepsByRule(problem, 0, trials.densities()).isPresent()
        || time.steps() > TimeGrid.MAX_STEPS / 2) {
      return Optional.empty();
    }
    List<Drives> drives =
        IntStream.range(0, stages)
            .mapToObj(s -> new Drives(trials.problem(), s, trials.densities()))
            .toList();
    IntFunction<int[]> fewer =
        by ->
            IntStream.range(0, stages)
                .map(s -> fewer(trials.problem().time().stage(s), by))
                .toArray();
    IntPredicate resolved =
        by ->
            IntStream.range(0, stages)
                .allMatch(s -> drives.get(s).missedBy(fewer.apply(by)[s]).isEmpty());
    boolean sampled = problem.method().sampled();
    double runs =
        sampled
            ? (double) problem.ensemble().trajectories()
                / trials.problem().ensemble().trajectories()
            : 1;
    double budget = Math.max(trials.steps(ALWAYS_AFFORDABLE), runs * time.steps() / ONE_IN);
    // The steps themselves are tried if they can be: a resonance at them may not show at others.
    boolean direct = (sampled ? 5.0 : 3.0) * time.steps() <= budget;
    if (!resolved.test(1) || (!direct && StepRules.fluctuates(problem.method()))) {
      return Optional.empty();
    }
    int by = direct ? 1 : COARSE;
    while (by > 1 && !resolved.test(by)) {
      by /= 2;
    }
    int[] first = fewer.apply(by);
    if (!direct && 3.0 * Arrays.stream(first).asLongStream().sum() > budget) {
      return Optional.empty();
    }
    Allowance allowance =
        new Allowance(problem, Math.max(NOTICEABLE, time.checks().tolerance()), 1);
    Ladder ladder = new Ladder(trials, allowance, first, stage -> true);
    while (!direct && !ladder.converging() && ladder.error().excess() > 1) {
      if (trials.spent() + 4 * ladder.total() > budget) {
        return Optional.empty();
      }
      ladder.climb();
    }
    double more =
        IntStream.range(0, stages)
            .mapToDouble(s -> (double) time.stage(s).steps() / ladder.steps()[s])
            .min()
            .orElseThrow();
    StepError error = ladder.error().withMoreSteps(more);
    return Optional.of(
        new StepEstimate(
            error.share(),
            error.excess() > 1 ? Optional.of(warning(problem, rules, error)) : Optional.empty()));
  }

  private static int fewer(Stage stage, int by) {
    return stage.samples() * Math.max(1, stage.stepsPerSample() / by);
  }

  private static String warning(Problem problem, StepRules rules, StepError error) {
    TimeGrid time = problem.time();
    String leave =
        "Leave "
            + (time.stages().size() == 1 ? "time.steps" : "the stages' steps")
            + " out to have them chosen";
    if (!error.asymptotic()) {
      return "The time step is far too long: "
          + error.observable()
          + " changes by "
          + Steps.percent(error.share())
          + " when it is halved. "
          + leave
          + ".";
    }
    double factor = 1.2 * Math.sqrt(error.excess());
    Stage only = time.stage(0);
    return String.format(
        Locale.ROOT,
        "The time step gives %s an estimated error of %s. %s, or take %s.",
        error.observable(),
        Steps.percent(error.share()),
        leave,
        time.stages().size() == 1
            ? "about "
                + new StepLimits(only.samples(), rules.stableSteps(0)).round(factor * only.steps())
            : (long) Math.ceil(factor) + " times as many");
  }
}
