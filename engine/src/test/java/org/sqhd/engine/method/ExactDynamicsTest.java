package org.sqhd.engine.method;

import static org.sqhd.engine.problem.Quantity.CURRENT;
import static org.sqhd.engine.problem.Quantity.DENSITY;
import static org.sqhd.engine.problem.Quantity.ENERGY;
import static org.sqhd.engine.problem.Quantity.G1;
import static org.sqhd.engine.problem.Quantity.G2;
import static org.sqhd.engine.problem.Quantity.MOMENTUM;
import static org.sqhd.engine.problem.Quantity.NUMBER;
import static org.sqhd.engine.problem.Quantity.PHASE;
import static org.sqhd.engine.testing.Agreement.assertAgrees;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.ExactRing;
import org.sqhd.engine.testing.Outcome;

/** The exact methods against the many-body state. False alarms: under 1 in 10,000 seeds in all. */
class ExactDynamicsTest {
  private static final double[] DENSITIES = {1, 2, 1.5};
  private static final double[] PHASES = {0.5, 0, -0.3};
  private static final double[] TRAP = {0.4, 0, -0.2};

  private static DoubleUnaryOperator table(double[] values) {
    return x -> values[(int) Math.round(x + 1.5)];
  }

  static Case ring(double coupling) {
    return Case.ring(3, 3)
        .kinetic(Kinetic.LATTICE)
        .coupling(coupling)
        .potential(table(TRAP))
        .state(table(DENSITIES), table(PHASES))
        .time(0.5, 25, 1);
  }

  static ExactRing exact(double coupling) {
    return new ExactRing(DENSITIES, PHASES, coupling, TRAP, 0.5);
  }

  private static double[] each(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }

  @ParameterizedTest
  @CsvSource({"POSITIVE_P, 0.5", "POSITIVE_P, -0.4", "SQHD, 0.5"})
  void matchesTheFockSpaceSolution(Method method, double coupling) {
    Outcome run =
        ring(coupling)
            .method(method)
            .trajectories(100_000)
            .observe(DENSITY, ENERGY, CURRENT, MOMENTUM, G1, G2)
            .run();
    ExactRing exact = exact(coupling);
    double[] current =
        each(3, i -> (exact.oneBody(i, (i + 1) % 3)[1] + exact.oneBody((i + 2) % 3, i)[1]) / 2);
    IntFunction<double[]> g1 =
        part ->
            each(
                9,
                p ->
                    exact.oneBody(p / 3, p % 3)[part]
                        / Math.sqrt(exact.density(p / 3) * exact.density(p % 3)));

    assertAgrees(run.last("density"), each(3, exact::density), 3e-4, 0.005);
    assertAgrees(run.last("energy"), new double[] {exact.energy()}, 3e-4, 0.01);
    assertAgrees(run.last("current"), current, 3e-4, 0.003);
    assertAgrees(
        run.last("momentum"), each(3, i -> exact.occupation(run.axis("momentum")[i])), 3e-4, 0.007);
    assertAgrees(run.last("g2"), each(9, p -> exact.g2(p / 3, p % 3)), 3e-4, 0.005);
    assertAgrees(run.last("g1"), g1.apply(0), 3e-4, 0.002);
    assertAgrees(run.lastFrame("g1").imaginary().orElseThrow(), g1.apply(1), 3e-4, 0.002);
  }

  /** ⟨a⟩ = α exp(n (exp(-iUt) - 1)); the Itô and Wigner phase shifts are 0.05 and 0.1 here. */
  @ParameterizedTest
  @EnumSource(names = {"POSITIVE_P", "TWA"})
  void phaseFollowsTheKerrOscillatorPastHalfATurn(Method method) {
    Outcome run =
        Case.ring(1, 1)
            .method(method)
            .coupling(0.1)
            .uniform(40)
            .time(1, 50, 1)
            .trajectories(80_000)
            .observe(PHASE)
            .run();
    assertAgrees(run.last("phase"), new double[] {-40 * Math.sin(0.1)}, 0.003, 0.006);
  }

  @ParameterizedTest
  @EnumSource(names = {"POSITIVE_P", "SQHD", "SQHD_SECOND_ORDER", "TWA"})
  void conservesNumberAndEnergy(Method method) {
    Outcome run =
        Case.ring(16, 8)
            .method(method)
            .coupling(0.02)
            .potential(x -> 0.3 * Math.cos(Math.PI * x / 4))
            .state(x -> 50 + 10 * Math.sin(Math.PI * x / 4), x -> 0)
            .time(1, 100, 1)
            .trajectories(4000)
            .observe(NUMBER, ENERGY)
            .run();
    double energy =
        Case.ring(16, 8)
            .coupling(0.02)
            .potential(x -> 0.3 * Math.cos(Math.PI * x / 4))
            .state(x -> 50 + 10 * Math.sin(Math.PI * x / 4), x -> 0)
            .observe(ENERGY)
            .run()
            .frames("energy")
            .get(0)
            .real()
            .value()[0];
    assertAgrees(run.last("number"), new double[] {400}, 1e-9, 0.4);
    assertAgrees(run.last("energy"), new double[] {energy}, 0.01, 0.7);
  }
}
