package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;

/**
 * An approximation that is 10% off warns, and one within 1% does not. A sampled comparison raises a
 * false alarm for under one seed in 1,000, and these seeds are fixed.
 */
class ApproximationTest {
  private static final String FANO =
      "observables = [number], measure.fano = `variance(sum(n(psi)))/mean(sum(n(psi)))`\n";

  /** Sites that exchange no atoms, so that each is the same single mode. */
  private static String sites(int count) {
    return "grid { points = %d, length = %d }, gas.mass = 1e9\n".formatted(count, count);
  }

  private static Results run(String text) {
    String seed = text.contains("seed") ? "" : "ensemble.seed = 1\n";
    String size = text.contains("trajectories") ? "" : "ensemble.trajectories = 2000\n";
    return Scenarios.run((seed + size + text).replace('`', '"'));
  }

  private static Optional<String> warning(Results results) {
    return results.warnings().stream()
        .filter(warning -> warning.topic().equals("approximation"))
        .map(Warning::message)
        .findFirst();
  }

  private static List<String> topics(Results results) {
    return results.warnings().stream().map(Warning::topic).filter(t -> !t.equals("grid")).toList();
  }

  private static double last(Results results, String name) {
    List<Frame> frames = results.find(name).orElseThrow().frames();
    return frames.get(frames.size() - 1).real().value()[0];
  }

  /** The first percentage in the warning, as a share. */
  private static double quoted(Results results) {
    Matcher percent = Pattern.compile("([0-9.]+)%").matcher(warning(results).orElseThrow());
    assertThat(percent.find()).isTrue();
    return Double.parseDouble(percent.group(1)) / 100;
  }

  /** The number is conserved, so a coherent state's Fano factor stays 1. */
  @ParameterizedTest
  @CsvSource({"bdg, 1, 30", "bdg, 1, 10000", "bdg, 8, 500", "stochastic-bogoliubov, 8, 500"})
  void theQuotedErrorOfAVarianceIsItsTrueOne(String method, int sites, double atoms) {
    String gas = "method = %s, initial.density = %s, gas.coupling = %s\n";
    double coupling = Math.pow(0.1 * atoms, 0.25) / atoms;
    String text = sites(sites) + FANO + gas.formatted(method, atoms, coupling);
    Results late = run(text + "time { end = 1, steps = 20, samples = 2 }");
    Results summed = run(text.replace(method, "bdg") + "time { end = 1, steps = 20, samples = 2 }");
    assertThat(last(summed, "fano")).isGreaterThan(1.15);
    assertThat(quoted(late)).isCloseTo(last(summed, "fano") - 1, within(0.12));
    assertThat(warning(late).orElseThrow()).contains("in fano");
    assertThat(topics(run(text + "time { end = 0.15, steps = 20, samples = 2 }"))).isEmpty();
  }

  /**
   * A Kerr mode's field decays to exp(-2n) at gt = π, where bdg still has all of it. Positive-P has
   * spiked long before.
   */
  @Tag("slow")
  @Test
  void aComparisonThatEndsEarlySaysSo() {
    Results results =
        run(
            sites(8)
                + """
                method = bdg, time { end = 3.14, steps = 200, samples = 50 }, gas.coupling = 1
                initial.density = 1, observables = [field]
                """);
    Frame last = results.find("field").orElseThrow().frames().get(50);
    double found = Math.hypot(last.real().value()[0], last.imaginary().orElseThrow().value()[0]);
    assertThat(quoted(results)).isLessThan((found - Math.exp(-2)) / 2);
    assertThat(warning(results).orElseThrow()).contains("comparison ends at t = ");
  }

  /** For a Kerr mode ⟨a(t)⟩ = α exp(n (exp(-igt) - 1)). */
  @ParameterizedTest
  @ValueSource(strings = {"bdg", "twa"})
  void randomKerrModesWarnWhenTheirFieldIsWrong(String method) {
    SplittableRandom random = new SplittableRandom(5);
    int wrong = 0;
    int right = 0;
    for (int i = 0; i < 14; i++) {
      double atoms = Math.exp(random.nextDouble(-0.5, 4));
      double turn = Math.exp(random.nextDouble(-5, 2));
      Results results =
          run(
              sites(1)
                  + "method = %s, initial.density = %s, gas.coupling = %s\n"
                      .formatted(method, atoms, turn)
                  + "time { end = 1, steps = 40, samples = 4 }, observables = [field]\n"
                  + "ensemble.trajectories = 20000");
      double error = 0;
      for (Frame frame : results.find("field").orElseThrow().frames()) {
        double angle = turn * frame.time();
        double size = Math.sqrt(atoms) * Math.exp(atoms * (Math.cos(angle) - 1));
        double phase = -atoms * Math.sin(angle);
        double re = frame.real().value()[0] - size * Math.cos(phase);
        double im = frame.imaginary().orElseThrow().value()[0] - size * Math.sin(phase);
        error = Math.max(error, Math.hypot(re, im) / Math.sqrt(atoms));
      }
      if (error > 0.1 || error < 0.01) {
        assertThat(warning(results).isPresent())
            .as("n = %s, gt = %s: off by %s", atoms, turn, error)
            .isEqualTo(error > 0.1);
        wrong += error > 0.1 ? 1 : 0;
        right += error < 0.01 ? 1 : 0;
      }
    }
    assertThat(wrong).isPositive();
    assertThat(right).isPositive();
  }

  /** The master equation gives 8.80 atoms a site. */
  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void aParametricOscillatorWithNoMeanFieldSaturates(int sites) {
    String text =
        sites(sites)
            + """
            method = bdg, gas.loss.one-body = 1, initial.vacuum = true
            time { end = 8, steps = 200, samples = 4 }, observables = [number]
            """;
    Results above = run(text + "hamiltonian = [`0.5*i*psi'^2 + h.c.`], gas.loss.two-body = 0.1");
    assertThat(last(above, "number") / sites).isGreaterThan(1000);
    assertThat(topics(above)).containsExactly("approximation");
    assertThat(
            topics(run(text + "hamiltonian = [`0.1*i*psi'^2 + h.c.`], gas.loss.two-body = 1e-4")))
        .isEmpty();
  }

  /** The master equation gives 0.349 atoms a site. */
  @ParameterizedTest
  @CsvSource({"1, master equation", "64, by their size"})
  void twaMissesABlockade(int sites, String judge) {
    Results results =
        run(
            sites(sites)
                + """
                method = twa, gas { coupling = 5, loss.one-body = 1 }, initial.vacuum = true
                hamiltonian = [`0.5*psi' + h.c.`], observables = [number]
                time { end = 4, steps = 400, samples = 2 }
                """
                + "ensemble.trajectories = "
                + 4096 / sites);
    assertThat(last(results, "number") / sites).isLessThan(0.25);
    assertThat(topics(results)).contains("approximation", "wigner-occupation");
    assertThat(warning(results).orElseThrow()).contains(judge);
  }

  /** The master equation gives a variance of 1.529 a site. */
  @Test
  void positivePFindsTwasErrorUnderPairLoss() {
    Results results =
        run(
            sites(8)
                + """
                method = twa, gas { coupling = 0.036, loss.two-body = 0.032 }, initial.density = 2
                time { end = 2.5, steps = 20, samples = 2 }, ensemble.trajectories = 20000
                observables = [number], measure.spread = `variance(sum(n(psi)))/8`
                """);
    assertThat(quoted(results)).isCloseTo(last(results, "spread") / 1.529 - 1, within(0.07));
    assertThat(warning(results).orElseThrow()).contains("positive-P", "in spread");
  }

  /** A displaced thermal state has g2 = 2 - (1 + n/|α|²)^-2, and a linear theory 1 + 2n/|α|². */
  @Test
  void aQuadraticModelWarnsOnlyOfANormalisedCorrelation() {
    String text =
        sites(1)
            + """
            method = bdg, initial.density = 9, time.end = 5
            dissipation = [{ operator = psi, rate = 1.3 }, { operator = `psi'`, rate = 0.3 }]
            """;
    assertThat(topics(run(text + FANO))).isEmpty();
    Results results = run(text + "observables = [g2-same]");
    assertThat(last(results, "g2-same")).isGreaterThan(2);
    assertThat(warning(results).orElseThrow()).contains("in g2-same");
  }

  /** The noise of every jump is the same in the pilot's two theories. */
  @Test
  void aDenseGasWithEveryKindOfLossIsQuiet() {
    String text =
        """
        method = bdg, grid { points = 16, length = 16 }, initial.density = 1000
        gas { coupling = 5e-4, loss { one-body = 0.2, two-body = 5e-4, three-body = 1e-7 } }
        time { end = 2, steps = 100, samples = 2 }
        """;
    assertThat(topics(run(text + FANO.replace("number", "density, g2-same")))).isEmpty();
  }

  /** A running sound wave of relative height h breaks by t = 2/(3hkc), which is 54 here. */
  @Test
  void aSoundWaveThatSteepensLeavesTheLowEnergyTheory() {
    String text =
        """
        method = low-energy, grid { points = 64, length = 64 }, gas.coupling = 1e-4
        initial.density = `1e4*(1 + 0.25*cos(2*pi*x/64))`, observables = [density]
        ensemble.trajectories = 8, time { end = %d, steps = 1000, samples = 4 }
        """;
    assertThat(topics(run(text.formatted(2)))).isEmpty();
    assertThat(warning(run(text.formatted(80))).orElseThrow()).contains("mean field", "density");
  }

  /** Twisting squeezes the noise of a spin to 0.026, or for 500 atoms to 0.029. */
  @Test
  void aSqueezedVarianceIsHeldToItsOwnSmallSize() {
    String text =
        """
        method = bdg, grid { points = 1, length = 1 }, observables = [a.number]
        parameters { Sx = `(a'*b + b'*a)/2`, Sz = `(n(a) - n(b))/2`, chi = 0, turn = 0, N = %d }
        components { a.initial.density = `N/2`, b.initial.density = `N/2` }
        hamiltonian = [`chi*Sz^2 + turn*Sx`], measure.noise = `4*variance(sum(Sz))/N`
        time.stages = [
          { duration = 1, steps = 50, samples = 1, parameters.chi = `6/N` }
          { duration = 1, steps = 50, samples = 1, parameters.turn = `-atan(1/3)/2` }
        ]
        """;
    Results many = run(text.formatted(1_000_000));
    assertThat(last(many, "noise")).isCloseTo(19 - Math.sqrt(360), within(1e-3));
    assertThat(topics(many)).isEmpty();
    Results few = run(text.formatted(500));
    assertThat(last(few, "noise")).isBetween(0.04, 0.05);
    assertThat(warning(few).orElseThrow()).contains("in noise");
  }

  @ParameterizedTest
  @CsvSource({"0.05, false", "2, true"})
  void fieldsAtOtherSitesAreJudgedAsWell(double coupling, boolean wrong) {
    Results results =
        run(
            """
            method = bdg, grid { points = 3, length = 6, boundary = walls }, observables = [density]
            gas { hbar = 2, mass = 3, potential = `0.3*x`, coupling = %s }, time.end = 1
            initial { density = `1 + x/4`, phase = `0.3*x` }
            measure { hop = `mean(psi'*shift(psi, 1))`, pair = `mean(at(n(psi), 0)*n(psi))` }
            """
                .formatted(coupling));
    assertThat(warning(results).isPresent()).isEqualTo(wrong);
  }

  @Test
  void growthIsNamedAsTheCauseAndTheVerdictIgnoresTheSeedAndTheChecks() {
    String text =
        """
        method = bdg, grid { points = 16, length = 16 }, gas.coupling = 0.1, initial.density = 10
        time { end = 3, steps = 120, samples = 2 }, observables = [number]
        """;
    Results results = run(text);
    assertThat(topics(results)).containsExactly("approximation", "population-growth");
    assertThat(quoted(results)).isCloseTo(last(results, "number") / 160 - 1, within(0.06));
    assertThat(warning(run(text + "ensemble.seed = 2, time.check-grid = true")))
        .isEqualTo(warning(results));
  }
}
