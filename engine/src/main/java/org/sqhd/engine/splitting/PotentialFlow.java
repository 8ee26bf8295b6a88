package org.sqhd.engine.splitting;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.problem.Problem;

/** The potential's part of the local flow: exp(-iVΔt/ħ), with V taken in the middle of the step. */
public final class PotentialFlow {
  private static final double[] NONE = new double[0];

  private PotentialFlow() {}

  /** Tables of (re, im) for each site, or of nothing where V = 0 throughout. */
  public static Supplier<StepTable> tables(Problem problem) {
    int length = 2 * problem.lattice().sites();
    if (problem.gas().potential().usesTime()) {
      return StepTable.shared(
          problem.time().steps(),
          length,
          () -> {
            double[] factors = new double[length];
            return step -> fill(problem, problem.time().midpoint(step), factors);
          });
    }
    double[] factors = fill(problem, 0, new double[length]);
    boolean free = IntStream.range(0, length).allMatch(i -> factors[i] == 1 - i % 2);
    return () -> step -> free ? NONE : factors;
  }

  /** The memory that the tables share. */
  public static long cachedBytes(Problem problem) {
    return problem.gas().potential().usesTime()
        ? StepTable.cachedBytes(problem.time().steps(), 2L * problem.lattice().sites())
        : 0;
  }

  public static void apply(Kernel kernel, double[] field, double[] factors) {
    if (factors.length > 0) {
      kernel.multiplyBySite(field, factors);
    }
  }

  private static double[] fill(Problem problem, double time, double[] factors) {
    problem.lattice().sample(problem.gas().potentialAt(time), factors);
    double scale = problem.time().step() / problem.gas().hbar();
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
