package org.sqhd.engine.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sqhd.engine.problem.Quantity.CURRENT;
import static org.sqhd.engine.problem.Quantity.ENERGY;
import static org.sqhd.engine.problem.Quantity.MOMENTUM;
import static org.sqhd.engine.problem.Quantity.PHASE;
import static org.sqhd.engine.problem.Quantity.VELOCITY;
import static org.sqhd.engine.testing.Agreement.assertAgrees;
import static org.sqhd.engine.testing.Agreement.filled;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Outcome;

/** Known answers of the mean-field methods. */
class MeanFieldTest {
  private static double moment(Outcome run, int sample, int power) {
    double[] density = run.frames("density").get(sample).real().value();
    double[] x = run.axis("density");
    return IntStream.range(0, x.length).mapToDouble(j -> density[j] * Math.pow(x[j], power)).sum()
        / Arrays.stream(density).sum();
  }

  /** Ψ = iu + sqrt(1 - u²) tanh(sqrt(1 - u²)(x - ut)), on a flow that closes its phase step. */
  @ParameterizedTest
  @EnumSource(names = {"GPE", "SUPERFLUID"})
  void aGreySolitonKeepsItsShapeAndSpeed(Method method) {
    double u = 0.6;
    double depth = 0.8;
    double flow = (Math.PI - 2 * Math.atan2(u, depth)) / 60;
    DoubleUnaryOperator density = x -> u * u + Math.pow(depth * Math.tanh(depth * x), 2);
    Outcome run =
        Case.ring(256, 60)
            .method(method)
            .coupling(1)
            .state(density, x -> Math.atan2(u, depth * Math.tanh(depth * x)) + flow * x)
            .time(10, 2000, 1)
            .run();
    double[] moved =
        Arrays.stream(run.axis("density"))
            .map(x -> density.applyAsDouble(x - 10 * (u + flow)))
            .toArray();
    assertAgrees(run.last("density"), moved, 1e-4, 0);
  }

  @Test
  void theCentreOfMassSwingsAtTheTrapFrequency() {
    Outcome run =
        Case.ring(128, 24)
            .coupling(1)
            .potential(x -> x * x / 2)
            .groundState(x -> (x - 1) * (x - 1) / 2, 20)
            .time(6, 3000, 6)
            .run();
    for (int t = 0; t <= 6; t++) {
      assertThat(moment(run, t, 1)).isCloseTo(Math.cos(t), within(1e-5));
    }
  }

  @Test
  void aThomasFermiCloudBreathesAtRootThree() {
    double period = 2 * Math.PI / Math.sqrt(3);
    Outcome run =
        Case.ring(256, 32)
            .coupling(1)
            .potential(x -> x * x / 2)
            .groundState(x -> 1.002 * x * x / 2, 700)
            .time(0.75 * period, 3000, 3)
            .run();
    double[] width = IntStream.range(0, 4).mapToDouble(s -> moment(run, s, 2)).toArray();
    // Any three equally spaced differences of a + b cos(ωt) give cos(ωΔt).
    double cosine = ((width[3] - width[2]) + (width[1] - width[0])) / (2 * (width[2] - width[1]));
    assertThat(Math.acos(cosine) / (period / 4)).isCloseTo(Math.sqrt(3), within(0.003));
  }

  /** With v = 2(c - c0) the wave moves at 3c - 2c0, and breaks at 1/max(-3 ∂c). */
  @Test
  void aSimpleWaveBreaksOnTime() {
    Outcome run =
        Case.ring(64, 2 * Math.PI)
            .method(Method.EULER)
            .coupling(1)
            .state(x -> Math.pow(1 + 0.4 * Math.sin(x), 2), x -> -0.8 * Math.cos(x))
            .time(1.2, 120, 12)
            .observe(ENERGY)
            .run();
    assertThat(run.breakdown().orElseThrow().time()).isCloseTo(1 / 1.2, withinPercentage(0.3));
    assertThat(run.lastFrame("energy").time()).isEqualTo(0.8);
    assertAgrees(run.last("energy"), run.frames("energy").get(0).real().value(), 1e-7, 0);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "SUPERFLUID",
        "EULER",
        "LSQHD",
        "SQHD",
        "SQHD_SECOND_ORDER",
        "LOW_ENERGY",
        "LUTTINGER"
      })
  void aFlowThatWindsRoundTheRingPersists(Method method) {
    Outcome run =
        Case.ring(16, 2 * Math.PI)
            .method(method)
            .coupling(1e-12)
            .state(x -> 1e12, x -> 2 * x)
            .time(2, 100, 1)
            .observe(VELOCITY, CURRENT, PHASE)
            .run();
    // Linear in v, the theories near equilibrium leave out the phase's v²/2.
    double turn = method == Method.LOW_ENERGY || method == Method.LUTTINGER ? 2 : 6;
    assertAgrees(run.last("velocity"), filled(16, 2), 1e-5, 1e-5);
    assertAgrees(run.last("current"), filled(16, 2e12), 1e7, 1e7);
    assertAgrees(
        run.last("phase"),
        Arrays.stream(run.axis("phase")).map(x -> 2 * x - turn).toArray(),
        1e-5,
        1e-5);
  }

  @Test
  void aStandingWaveBetweenWallsHasItsEnergyAndMode() {
    Profile mode = (x, y, z) -> Math.pow(Math.cos(Math.PI * x / 2) * Math.cos(Math.PI * y / 3), 2);
    Outcome run =
        Case.box(Boundary.WALLS, new int[] {6, 9}, 2, 3)
            .units(2, 3)
            .initial(new InitialState.Coherent(mode, Profile.ZERO, OptionalDouble.of(5)))
            .observe(ENERGY, MOMENTUM, CURRENT)
            .run();
    assertAgrees(
        run.last("energy"),
        new double[] {5 * 4 / 6.0 * Math.PI * Math.PI * (1 / 4.0 + 1 / 9.0)},
        1e-12,
        0);
    assertThat(run.last("momentum").value()[0]).isCloseTo(5, within(1e-12));
    assertAgrees(run.last("current-y"), new double[54], 1e-12, 0);
  }
}
