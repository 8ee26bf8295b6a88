package org.sqhd.engine.convergence;

import java.util.List;
import org.sqhd.engine.drive.Drives;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.validity.StepRules;

/**
 * What a stage's steps must be, whatever its trials show.
 *
 * @param unit they are a multiple of this, which puts samples and jumps on the edges of steps
 * @param least they are no fewer, so that drives are resolved and fluctuations stay stable
 */
record StepLimits(int unit, double least) {
  /** Counts of units are rounded up to one of these times a power of 10. */
  private static final double[] ROUND = {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10};

  static StepLimits of(Problem problem, int stage, List<double[]> densities, StepRules rules) {
    Drives drives = new Drives(problem, stage, densities);
    int samples = Math.max(1, problem.time().stage(stage).samples());
    int unit = drives.alignedSteps(problem.time().checks().tolerance()).orElse(samples);
    int resolving =
        drives
            .resolvingSteps(unit, 1)
            .orElseThrow(
                () ->
                    new ObjectionException(
                        StepRules.key(problem.time(), stage),
                        "cannot be chosen: no "
                            + TimeGrid.MAX_STEPS
                            + " equal steps resolve "
                            + drives.missedBy(unit).orElseThrow().key()
                            + "; slow it down, or give a short pulse a stage of its own in"
                            + " time.stages"));
    return new StepLimits(unit, Math.max(resolving, rules.stableSteps(stage)));
  }

  /** The first allowed number from {@code steps} on. */
  int atLeast(double steps) {
    return capped(Math.ceil(Math.max(least, steps) / unit - 1e-6));
  }

  /** The same among round numbers, so that rounding errors in the trials do not change it. */
  int round(double steps) {
    double units = Math.ceil(Math.max(least, steps) / unit - 1e-6);
    double decade = 1;
    while (10 * decade < units && decade < TimeGrid.MAX_STEPS) {
      decade *= 10;
    }
    for (double leading : ROUND) {
      if (Math.floor(leading * decade + 1e-6) >= units) {
        return capped(Math.floor(leading * decade + 1e-6));
      }
    }
    return capped(units);
  }

  private int capped(double units) {
    return unit * (int) Math.min(Math.max(1, units), TimeGrid.MAX_STEPS / (double) unit);
  }
}
