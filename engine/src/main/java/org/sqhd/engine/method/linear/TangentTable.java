package org.sqhd.engine.method.linear;

import org.hipparchus.util.FastMath;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.splitting.FreeFlow;
import org.sqhd.engine.splitting.GrossPitaevskii;
import org.sqhd.engine.splitting.StepTable;

/** The linearised local flow along the mean field's path. Not for use by two threads at once. */
final class TangentTable implements StepTable {
  private static final Kernel KERNEL = ScalarKernel.INSTANCE;

  private final Discretisation discretisation;
  private final FreeFlow freeFlow;
  private final StepTable potential;
  private final double[] psi;
  private final double[] coefficients;

  TangentTable(Discretisation discretisation) {
    this.discretisation = discretisation;
    freeFlow = new FreeFlow(KERNEL, discretisation.problem());
    potential = discretisation.potential().get();
    psi = KERNEL.lanes().newField(discretisation.sites());
    coefficients = new double[Kernel.LINEAR_COEFFICIENTS * discretisation.sites()];
  }

  @Override
  public double[] at(int step) {
    Problem problem = discretisation.problem();
    if (step == 1) {
      KERNEL.lanes().write(discretisation.initial().meanField().field(), psi, 0);
    }
    freeFlow.apply(psi, step == 1);
    double rate = GrossPitaevskii.rate(problem, step);
    double kick = kick(problem, rate);
    double[] factors = potential.at(step);
    for (int site = 0, at = Lanes.PAD; at < psi.length; site++, at += 2) {
      double x = psi[at];
      double y = psi[at + 1];
      double angle = rate * (x * x + y * y);
      double cos = FastMath.cos(angle);
      double sin = -FastMath.sin(angle);
      if (factors.length > 0) {
        double turned = cos * factors[2 * site] - sin * factors[2 * site + 1];
        sin = cos * factors[2 * site + 1] + sin * factors[2 * site];
        cos = turned;
      }
      fill(coefficients, site, x, y, cos, sin, rate, kick);
      psi[at] = x * cos - y * sin;
      psi[at + 1] = x * sin + y * cos;
    }
    return coefficients;
  }

  /** sqrt|κ|/2, with κ = gΔt/(ħΔV) and rate = gΔt/ħ. */
  static double kick(Problem problem, double rate) {
    return Math.sqrt(Math.abs(rate) / problem.lattice().cellVolume()) / 2;
  }

  /**
   * A site's coefficients where Ψ0 = x + iy turns by R = cos + i sin:
   *
   * <pre>
   * δψ ← R (δψ - i rate Ψ0 δρ + Ψ0 b η),   δρ = 2 Re(conj(Ψ0) δψ).
   * </pre>
   *
   * The noise enters in the middle of the step, so half of the shear acts on it. b is the limit of
   * {@link PositivePStep} for small fluctuations, with the same η.
   */
  static void fill(
      double[] coefficients,
      int site,
      double x,
      double y,
      double cos,
      double sin,
      double rate,
      double kick) {
    int at = Kernel.LINEAR_COEFFICIENTS * site;
    double turnedX = x * cos - y * sin;
    double turnedY = x * sin + y * cos;
    coefficients[at] = cos + 2 * rate * turnedY * x;
    coefficients[at + 1] = -sin + 2 * rate * turnedY * y;
    coefficients[at + 2] = sin - 2 * rate * turnedX * x;
    coefficients[at + 3] = cos - 2 * rate * turnedX * y;
    double sign = rate < 0 ? -1 : 1;
    double shear = rate * (x * x + y * y);
    double phase1 = -kick * (sign + shear);
    double phase2 = -kick * (sign - shear);
    coefficients[at + 4] = turnedX * kick - turnedY * phase1;
    coefficients[at + 5] = turnedY * kick + turnedX * phase1;
    coefficients[at + 6] = -turnedX * kick - turnedY * phase2;
    coefficients[at + 7] = -turnedY * kick + turnedX * phase2;
  }
}
