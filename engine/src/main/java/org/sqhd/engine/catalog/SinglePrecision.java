package org.sqhd.engine.catalog;

import java.util.Optional;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;

/** Where {@code ensemble.precision = single} is refused, and where it would pay. */
public final class SinglePrecision {
  private static final String KEY = "ensemble.precision";

  /** Fields are floats as they stand, and are about 1/sqrt(ΔV). A nucleus in SI has ΔV = 1e-45. */
  private static final double FARTHEST_VOLUME = 1e46;

  /** In a shorter run, loading and measuring a second precision takes much of the gain. */
  private static final double LEAST_SECONDS = 30;

  private static final int LEAST_TRAJECTORIES = 256;

  /** With fewer steps to a sample, measuring is most of the work, and that stays double. */
  private static final int LEAST_STEPS_A_SAMPLE = 10;

  /** The share of the atoms that a float's rounding loses or gains in a sub-step. */
  private static final double DRIFT = 1e-7;

  private SinglePrecision() {}

  static Optional<Objection> objection(Problem problem) {
    if (!problem.ensemble().single()) {
      return Optional.empty();
    }
    if (!problem.sampled()) {
      return Optional.of(
          new Objection(
              KEY,
              "single is for sampled methods, whose sampling error can hide its rounding, and "
                  + Method.inTurn(problem.methods())
                  + " samples nothing; remove it"));
    }
    return beyondFloats(problem).map(reason -> new Objection(KEY, reason));
  }

  private static Optional<String> beyondFloats(Problem problem) {
    double volume = problem.lattice().cellVolume();
    if (volume >= FARTHEST_VOLUME || volume <= 1 / FARTHEST_VOLUME) {
      return Optional.of(
          "single cannot hold the fields of a grid whose cells' volume lies outside 1e-46 to 1e46;"
              + " use another unit of length, or double");
    }
    return Optional.empty();
  }

  /**
   * Whether a run that takes so long in double precision is likely to gain, and to keep the drift
   * of its atoms below the shot noise of their mean. The run itself measures that.
   */
  public static boolean wouldPay(Problem problem, double atoms, double seconds) {
    double trajectories = (double) problem.ensemble().trajectories();
    return problem.sampled()
        && !problem.ensemble().single()
        && seconds > LEAST_SECONDS
        && trajectories >= LEAST_TRAJECTORIES
        && !problem.methods().contains(Method.SQHD_SECOND_ORDER)
        && problem.time().subSteps() >= (long) LEAST_STEPS_A_SAMPLE * problem.time().samples()
        && DRIFT * problem.time().subSteps() < 1 / Math.sqrt(Math.max(1, atoms) * trajectories)
        && beyondFloats(problem).isEmpty()
        && KernelChoice.get().fallbackReason().isEmpty();
  }
}
