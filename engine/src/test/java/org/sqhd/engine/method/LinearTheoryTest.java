package org.sqhd.engine.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sqhd.engine.problem.Quantity.CURRENT;
import static org.sqhd.engine.problem.Quantity.DENSITY;
import static org.sqhd.engine.problem.Quantity.ENERGY;
import static org.sqhd.engine.problem.Quantity.G1;
import static org.sqhd.engine.problem.Quantity.G1_ORIGIN;
import static org.sqhd.engine.problem.Quantity.G2;
import static org.sqhd.engine.problem.Quantity.G2_OPPOSITE;
import static org.sqhd.engine.problem.Quantity.G2_ORIGIN;
import static org.sqhd.engine.problem.Quantity.G2_SAME;
import static org.sqhd.engine.problem.Quantity.MOMENTUM;
import static org.sqhd.engine.testing.Agreement.assertAgrees;
import static org.sqhd.engine.testing.Agreement.distance;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Drives;
import org.sqhd.engine.testing.Outcome;
import org.sqhd.engine.testing.Quench;

/** The linear methods against known answers. False alarms: under 1 in 1,000 seeds in all. */
class LinearTheoryTest {
  /**
   * Values at the last time, from mode functions evolved in NumPy and extrapolated to zero step.
   */
  private static double[] reference(String name) throws IOException {
    try (InputStream in =
        LinearTheoryTest.class.getResourceAsStream("/reference/" + name + ".txt")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .mapToDouble(Double::parseDouble)
          .toArray();
    }
  }

  @Test
  void bdgGivesTheShockWave() throws IOException {
    Outcome run =
        Case.shockWave(500)
            .method(Method.BDG)
            .observe(DENSITY, G2_SAME, G2_OPPOSITE, G1_ORIGIN)
            .run();
    assertAgrees(run.last("density"), reference("shock-n500-density"), 0.54, 0);
    for (String name : List.of("g2-same", "g2-opposite", "g1-origin")) {
      assertAgrees(run.last(name), reference("shock-n500-" + name), 1e-3, 0);
    }
    assertThat(run.results().diagnostics().get("population_growth"))
        .isCloseTo(0.1075, within(1e-3));
  }

  @Test
  void bdgGivesTheDrivenBox() throws IOException {
    Outcome run =
        Case.box(Boundary.WALLS, new int[] {63}, 10)
            .method(Method.BDG)
            .coupling(t -> 0.05 * (1 + 0.5 * Math.sin(3 * t)))
            .potential(Drives.of((x, y, z, t) -> 0.3 * x * Math.sin(2 * t)))
            .state(x -> 40 * Math.pow(Math.cos(Math.PI * x / 10), 2), x -> 0)
            .time(0.5, 1000, 2)
            .run();
    assertAgrees(run.last("density"), reference("driven-box-density"), 1e-3, 0);
  }

  static Stream<Object[]> quenches() {
    return Stream.of(
            Method.BDG,
            Method.LSQHD,
            Method.STOCHASTIC_BOGOLIUBOV,
            Method.LOW_ENERGY,
            Method.LUTTINGER)
        .flatMap(
            method ->
                Stream.of(
                    new Object[] {method, new int[] {11}, Kinetic.SPECTRAL},
                    new Object[] {method, new int[] {6, 3}, Kinetic.LATTICE},
                    new Object[] {method, new int[] {2, 4, 3}, Kinetic.SPECTRAL}));
  }

  @ParameterizedTest
  @MethodSource("quenches")
  void aQuenchFollowsTheClosedForm(Method method, int[] points, Kinetic kinetic) {
    Case quench =
        Case.box(
                Boundary.PERIODIC,
                points,
                Arrays.stream(points).mapToDouble(n -> 0.5 * n + 1).toArray())
            .kinetic(kinetic)
            .method(method)
            .coupling(0.2)
            .uniform(10)
            .time(0.3, 60, 2)
            .trajectories(8000)
            .observe(G2_ORIGIN);
    double[] exact = Quench.g2Origin(quench.problem(), 10, method != Method.LUTTINGER);
    assertAgrees(quench.run().last("g2-origin"), exact, 1e-4, method.sampled() ? 0.015 : 0);
  }

  @ParameterizedTest
  @EnumSource(names = {"BDG", "LSQHD"})
  void anAttractiveGasBunches(Method method) {
    Case quench =
        Case.ring(8, 8)
            .method(method)
            .coupling(-0.1)
            .uniform(10)
            .time(0.5, 50, 1)
            .trajectories(8000)
            .observe(G2_ORIGIN);
    assertAgrees(
        quench.run().last("g2-origin"), Quench.g2Origin(quench.problem(), 10, true), 1e-4, 0.004);
  }

  private static Case movingBump(Method method, double atoms) {
    return Case.ring(8, 4)
        .method(method)
        .coupling(2 / atoms)
        .state(
            x -> atoms * (1 + 0.5 * Math.cos(Math.PI * x / 2)),
            x -> 0.5 * Math.sin(Math.PI * x / 2))
        .time(0.4, 80, 1)
        .trajectories(40_000)
        .observe(DENSITY, CURRENT, MOMENTUM, ENERGY, G1, G2);
  }

  @Test
  void sampledAndSummedBogoliubovAgreeInEveryObservable() {
    Outcome sampled = movingBump(Method.STOCHASTIC_BOGOLIUBOV, 10).run();
    Outcome exact = movingBump(Method.BDG, 10).run();
    for (String name : List.of("density", "current", "momentum", "energy", "g1", "g2")) {
      assertAgrees(
          sampled.last(name), exact.last(name).value(), 1e-9, name.startsWith("g") ? 0.01 : 0.13);
    }
  }

  /** g1 of lsqhd has the terms (i/2)[⟨δρ'δS'⟩/ρ0' - ⟨δρδS⟩/ρ0] that Bogoliubov's lacks. */
  @Test
  void theHydrodynamicG1DiffersFromBogoliubovsOnlyInItsPhase() {
    Frame hydrodynamic = movingBump(Method.LSQHD, 10).observe(G1).run().lastFrame("g1");
    Frame bogoliubov =
        movingBump(Method.STOCHASTIC_BOGOLIUBOV, 10).observe(G1).run().lastFrame("g1");
    Frame mean = movingBump(Method.GPE, 10).run().lastFrame("g1");
    double across = 0;
    for (int i = 0; i < 64; i++) {
      double re = hydrodynamic.real().value()[i] - bogoliubov.real().value()[i];
      double im =
          hydrodynamic.imaginary().orElseThrow().value()[i]
              - bogoliubov.imaginary().orElseThrow().value()[i];
      double cos = mean.real().value()[i];
      double sin = mean.imaginary().orElseThrow().value()[i];
      assertThat(re * cos + im * sin).isCloseTo(0, within(1e-12));
      across = Math.max(across, Math.abs(im * cos - re * sin));
    }
    assertThat(across).isGreaterThan(1e-3);
  }

  /** 250 MB of coefficients, which the tests' heap does not cache: wide groups share each pass. */
  @Test
  void aRunTooLongToCacheItsMeanFieldIsStillRight() {
    Case quench =
        Case.ring(36, 18)
            .method(Method.BDG)
            .coupling(0.2)
            .uniform(10)
            .time(1, 100_000, 1)
            .observe(G2_ORIGIN);
    assertAgrees(
        quench.run().last("g2-origin"), Quench.g2Origin(quench.problem(), 10, true), 1e-8, 0);
  }

  @Test
  void theSplittingIsSecondOrder() {
    IntToDoubleFunction error =
        steps -> {
          Case quench =
              Case.ring(12, 6)
                  .method(Method.BDG)
                  .coupling(0.2)
                  .uniform(10)
                  .time(1, steps, 1)
                  .observe(G2_ORIGIN);
          return distance(
              quench.run().last("g2-origin").value(), Quench.g2Origin(quench.problem(), 10, true));
        };
    assertThat(error.applyAsDouble(50) / error.applyAsDouble(100)).isCloseTo(4, within(0.1));
  }

  @ParameterizedTest
  @EnumSource(names = {"LOW_ENERGY", "LUTTINGER"})
  void aSoundWaveKeepsItsEnergy(Method method) {
    Outcome run =
        Case.ring(8, 2 * Math.PI)
            .method(method)
            .coupling(1e-6)
            .state(x -> 1e6 * (1 + 0.1 * Math.cos(x)), x -> 0)
            .time(1, 200, 1)
            .trajectories(200)
            .observe(ENERGY)
            .run();
    // gρ²L/2, and gδρ²L/4 with the quantum pressure's δρ²k²L/16ρ.
    double wave = 2 * Math.PI * (1e4 / 4 + (method == Method.LOW_ENERGY ? 1e4 / 16 : 0));
    assertAgrees(run.last("energy"), new double[] {Math.PI * 1e6 + wave}, 1, 2);
  }

  @Test
  void slicesAreCutsOfTheMatrix() {
    Outcome run =
        movingBump(Method.TWA, 10)
            .trajectories(50)
            .observe(G1, G2, G2_SAME, G2_OPPOSITE, G1_ORIGIN)
            .run();
    for (int i = 0; i < 8; i++) {
      assertThat(run.last("g2-same").value()[i])
          .isCloseTo(run.last("g2").value()[9 * i], within(1e-12));
      assertThat(run.last("g2-opposite").error()[i])
          .isCloseTo(run.last("g2").error()[8 * i + (8 - i) % 8], within(1e-12));
      assertThat(run.lastFrame("g1-origin").imaginary().orElseThrow().value()[i])
          .isCloseTo(
              run.lastFrame("g1").imaginary().orElseThrow().value()[8 * i + 4], within(1e-12));
    }
    assertThat(run.frames("g2")).hasSize(1);
  }
}
