package org.sqhd.engine.scheme;

import java.util.function.Supplier;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.Kernel;

/** The potential's part of a {@link KerrFlow}: exp(-iVΔt/ħ), with V in the middle of the step. */
final class PotentialFlow {
  private static final double[] NONE = new double[0];

  private PotentialFlow() {}

  /** Tables of (re, im) for each site, or of nothing where V = 0. */
  static Supplier<StepTable> tables(StageEquations stage) {
    int length = 2 * stage.lattice().sites();
    Formula potential = stage.model().component(0).potential();
    if (potential.usesTime()) {
      return stage.tables(
          length,
          () -> {
            double[] factors = new double[length];
            return step -> fill(stage, stage.time().midpoint(step), factors);
          });
    }
    double[] factors = potential.is(0) ? NONE : fill(stage, 0, new double[length]);
    return () -> step -> factors;
  }

  static void apply(Kernel kernel, double[] field, double[] factors) {
    if (factors.length > 0) {
      kernel.multiplyBySite(field, factors);
    }
  }

  private static double[] fill(StageEquations stage, double time, double[] factors) {
    stage.lattice().sample(stage.model().component(0).potential().profileAt(time), factors);
    double scale = stage.step() / stage.model().hbar();
    // Backwards, as the factors overwrite V.
    for (int site = factors.length / 2 - 1; site >= 0; site--) {
      double angle = scale * factors[site];
      if (!Double.isFinite(angle)) {
        throw new ArithmeticException("gas.potential is not finite everywhere at t = " + time);
      }
      factors[2 * site] = FastMath.cos(angle);
      factors[2 * site + 1] = -FastMath.sin(angle);
    }
    return factors;
  }
}
