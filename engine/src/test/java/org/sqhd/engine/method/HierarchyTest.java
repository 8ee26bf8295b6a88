package org.sqhd.engine.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sqhd.engine.problem.Quantity.DENSITY;
import static org.sqhd.engine.problem.Quantity.G1_ORIGIN;
import static org.sqhd.engine.problem.Quantity.G2_SAME;
import static org.sqhd.engine.testing.Agreement.distance;

import org.junit.jupiter.api.Test;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Outcome;

/** One seed drives all these methods with the same noise, so they can be compared path by path. */
class HierarchyTest {
  /** With gρ fixed, fluctuations are of size 1/sqrt(atoms). */
  private static Outcome run(Method method, double atoms) {
    return Case.ring(16, 8)
        .method(method)
        .coupling(1 / atoms)
        .state(x -> atoms * (1 + 0.3 * Math.cos(Math.PI * x / 4)), x -> Math.PI * x / 4)
        .time(1, 200, 1)
        .trajectories(1)
        .observe(DENSITY, G2_SAME, G1_ORIGIN)
        .run();
  }

  private static double densityDistance(Method method, double atoms) {
    return distance(
            run(method, atoms).last("density").value(),
            run(Method.SQHD, atoms).last("density").value())
        / atoms;
  }

  /** lsqhd reports Re δρ only through Re(δρ²)/ρ0² = g2 - 1, whose error is one order higher. */
  private static double linearDistance(double atoms) {
    Outcome full = run(Method.SQHD, atoms);
    Outcome linear = run(Method.LSQHD, atoms);
    double[] squares = new double[16];
    for (int j = 0; j < 16; j++) {
      double ratio = full.last("density").value()[j] / linear.last("density").value()[j];
      squares[j] = full.last("g2-same").value()[j] * ratio * ratio - 2 * ratio + 2;
    }
    return distance(squares, linear.last("g2-same").value()) * Math.sqrt(atoms);
  }

  @Test
  void theLinearTheoryErrsAsTheSquareOfTheFluctuations() {
    assertThat(Math.log10(linearDistance(1e4) / linearDistance(1e6))).isCloseTo(2, within(0.05));
  }

  @Test
  void theSecondOrderTheoryErrsAsTheCube() {
    double fall =
        densityDistance(Method.SQHD_SECOND_ORDER, 1e4)
            / densityDistance(Method.SQHD_SECOND_ORDER, 1e6);
    assertThat(Math.log10(fall)).isCloseTo(3, within(0.05));
  }
}
