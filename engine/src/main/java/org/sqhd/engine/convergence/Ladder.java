package org.sqhd.engine.convergence;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Trials whose steps double from one to the next, until their errors follow the scheme's order and
 * can be extrapolated. A sampled method's trials check their own step, as other steps would have
 * other noise.
 */
final class Ladder {
  /** The error of a second-order scheme falls 4 times from rung to rung. */
  private static final double LEAST_FALL = 2.9;

  private static final double MOST_FALL = 6;

  private final Trials trials;
  private final Allowance allowance;
  private final IntPredicate free;
  private final boolean sampled;
  private int[] steps;
  private StepError error;
  private StepError before = StepError.ASTRAY;

  /** The trials of half these steps, of these, and of twice as many, where they have been run. */
  private @Nullable Trial coarser;

  private @Nullable Trial current;
  private @Nullable Trial finer;

  /** Begins with these steps in each stage, and doubles those of the {@code free} stages. */
  Ladder(Trials trials, Allowance allowance, int[] steps, IntPredicate free) {
    this.trials = trials;
    this.allowance = allowance;
    this.steps = steps;
    this.free = free;
    sampled = trials.problem().method().sampled();
    error = measure();
  }

  int[] steps() {
    return steps;
  }

  long total() {
    return Arrays.stream(steps).asLongStream().sum();
  }

  /** The error with these {@link #steps}. */
  StepError error() {
    return error;
  }

  /** How many times the error fell on the way to this rung. */
  double fall() {
    return before.excess() / error.excess();
  }

  /** Whether the error can be extrapolated to more steps, if perhaps with some to spare. */
  boolean converging() {
    return error.asymptotic()
        && (sampled || (Double.isFinite(before.excess()) && fall() > LEAST_FALL));
  }

  /** Whether the extrapolation also has little to spare. */
  boolean settled() {
    return converging() && (sampled || fall() < MOST_FALL);
  }

  void climb() {
    steps = scaled(steps, free, 2);
    before = error;
    coarser = current;
    current = finer;
    error = measure();
  }

  /**
   * Each stage's share of the error, from trials on the rung below that refine that stage alone.
   * Empty where such trials cannot tell.
   */
  Optional<double[]> shares() {
    Trial base = coarser != null && before.asymptotic() ? coarser : current;
    if (base == null) {
      return Optional.empty();
    }
    int[] baseSteps = coarser != null && before.asymptotic() ? scaled(steps, free, 0.5) : steps;
    double[] shares = new double[steps.length];
    Arrays.setAll(
        shares,
        stage ->
            free.test(stage)
                ? allowance
                    .of(base, trials.run(scaled(baseSteps, s -> s == stage, 2), false))
                    .excess()
                : 0);
    double sum = Arrays.stream(shares).sum();
    double whole = (Arrays.equals(baseSteps, steps) ? error : before).excess();
    // Errors that cancel between stages will not do so at other steps.
    return sum > 0 && Double.isFinite(sum) && whole > 0
        ? Optional.of(Arrays.stream(shares).map(share -> share / Math.min(sum, whole)).toArray())
        : Optional.empty();
  }

  private StepError measure() {
    if (sampled) {
      return allowance.of(
          trials.run(steps, true), (double) trials.problem().ensemble().trajectories());
    }
    Trial own = current == null ? trials.run(steps, false) : current;
    current = own;
    finer = trials.run(scaled(steps, free, 2), false);
    return allowance.of(own, finer);
  }

  private static int[] scaled(int[] steps, IntPredicate stages, double factor) {
    return IntStream.range(0, steps.length)
        .map(s -> stages.test(s) ? (int) (steps[s] * factor) : steps[s])
        .toArray();
  }
}
