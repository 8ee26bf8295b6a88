package org.sqhd.engine.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sqhd.engine.problem.Quantity.G2_ORIGIN;
import static org.sqhd.engine.testing.Agreement.distance;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Outcome;
import org.sqhd.engine.testing.Quench;

class StepCheckTest {
  private static Case quench(Method method, int steps) {
    double density = method == Method.TWA || method == Method.POSITIVE_P ? 1e4 : 10;
    return Case.ring(8, 6)
        .method(method)
        .coupling(2 / density)
        .uniform(density)
        .time(1, steps, 1)
        .trajectories(20_000)
        .observe(G2_ORIGIN);
  }

  /** The step error of g2(x,x), where it is largest. */
  private static double estimated(Method method, int steps) {
    return quench(method, steps)
        .checkStep()
        .run()
        .lastFrame("g2-origin")
        .stepError()
        .orElseThrow()[4];
  }

  /** The estimates scatter by under a tenth, so a false alarm would be a five-sigma event. */
  @ParameterizedTest
  @EnumSource(names = {"BDG", "LSQHD", "TWA", "POSITIVE_P"})
  void isWithinAFactorOfTwoAndSecondOrder(Method method) {
    Case coarse = quench(method, 16);
    double density = 2 / coarse.problem().gas().couplingAt(0);
    double truth =
        Math.abs(
            coarse.method(Method.BDG).run().last("g2-origin").value()[4]
                - Quench.g2Origin(coarse.problem(), density, true)[4]);
    double estimate = estimated(method, 16);
    assertThat(estimate / truth).isBetween(0.5, 2.0);
    assertThat(estimate / estimated(method, 32)).isBetween(2.8, 5.7);
  }

  @Test
  void leavesTheResultAsItWasAndWarnsWhenItIsTheLarger() {
    Outcome checked = quench(Method.LSQHD, 6).checkStep().run();
    assertThat(checked.last("g2-origin").value())
        .isEqualTo(quench(Method.LSQHD, 6).run().last("g2-origin").value());
    assertThat(checked.warnings()).contains("step-error");
    assertThat(quench(Method.LSQHD, 60).checkStep().trajectories(2000).run().warnings())
        .doesNotContain("step-error");
  }

  @Test
  void coversTheMeanField() {
    IntFunction<Case> bump =
        steps ->
            Case.ring(16, 2 * Math.PI)
                .coupling(1)
                .state(x -> 2 + Math.cos(x), x -> 0)
                .time(1, steps, 1);
    Frame coarse = bump.apply(40).checkStep().run().lastFrame("density");
    double truth = distance(coarse.real().value(), bump.apply(4000).run().last("density").value());
    assertThat(Arrays.stream(coarse.stepError().orElseThrow()).max().orElseThrow())
        .isCloseTo(truth, withinPercentage(5));
  }
}
