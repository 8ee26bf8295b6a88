package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.catalog.Alternatives;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;

/** {@code master-equation} against closed forms, and against methods that are exact in a model. */
class MasterEquationTest {
  private static final String METHOD = "method = master-equation\n";
  private static final String CAVITY = "grid { points = 1, length = 1 }\n";

  private static Results quiet(String text) {
    Results results = Scenarios.run(METHOD + text);
    assertThat(results.warnings()).isEmpty();
    return results;
  }

  private static Series series(Results results, String name) {
    return results.find(name).orElseThrow();
  }

  private static Complex value(Frame frame) {
    return new Complex(
        frame.real().value()[0], frame.imaginary().map(part -> part.value()[0]).orElse(0.0));
  }

  private static void followsComplex(Series series, DoubleFunction<Complex> exact, double error) {
    assertThat(series.frames()).isNotEmpty();
    for (Frame frame : series.frames()) {
      assertThat(value(frame).subtract(exact.apply(frame.time())).norm())
          .as("%s at t = %s", series.name(), frame.time())
          .isLessThan(error);
    }
  }

  private static void follows(Series series, DoubleUnaryOperator exact, double error) {
    followsComplex(series, t -> new Complex(exact.applyAsDouble(t)), error);
  }

  private static void agree(Results found, Results expected, double error) {
    for (Series exact : expected.series()) {
      for (int f = 0; f < exact.frames().size(); f++) {
        Frame own = series(found, exact.name()).frames().get(f);
        Frame other = exact.frames().get(f);
        assertThat(own.real().value())
            .as("%s at t = %s", exact.name(), own.time())
            .containsExactly(other.real().value(), within(error));
        other
            .imaginary()
            .ifPresent(
                part ->
                    assertThat(own.imaginary().orElseThrow().value())
                        .containsExactly(part.value(), within(error)));
      }
    }
  }

  /** ⟨a⟩ = α exp(-γt/2 - |α|² iU (1 - exp(-(γ + iU)t))/(γ + iU)), with U = g/ħΔV. */
  @ParameterizedTest
  @CsvSource({"0, 1e-4", "0.1, 1e-4", "0, 1e-9", "0.1, 1e-9"})
  void aKerrModeMeetsTheTolerance(double loss, double tolerance) {
    Results results =
        quiet(
            """
            gas.hbar = 3, grid { points = 1, length = 0.5 }, gas { coupling = 1.5, loss.one-body = %s }
            initial.density = 8, time { end = 7, samples = 7, tolerance = %s }, observables = [field]
            """
                .formatted(loss, tolerance));
    Complex rate = new Complex(loss, 1);
    followsComplex(
        series(results, "field"),
        t -> {
          Complex gone = rate.multiply(-t).exp().subtract(1).divide(rate);
          return gone.multiply(new Complex(0, 4))
              .subtract(loss * t / 2)
              .exp()
              .multiply(Math.sqrt(8));
        },
        tolerance * Math.sqrt(8));
  }

  /** g2 = |2z/(2z + U)|² with z = Δ - iγ/2 rests here on a probability of 1e-16. */
  @Test
  void neitherUnitsNorStagesMatter() {
    String gas =
        """
        parameters { h = %s, m = %s, a = %s, w = "h/(m*a^2)" }
        grid { points = 2, length = "2*a" }
        gas { hbar = h, mass = m, coupling = "0.7*h*w*a", loss.two-body = "0.2*w*a" }
        initial.fock = "1.5 + 0.5*cos(pi*x/a)"
        observables = [number, g2-same]
        time.tolerance = 1e-7
        """;
    String stages =
        "time.stages = [{ duration = \"1/w\", samples = 1 }, { duration = \"2/w\", samples = 2 }]";
    agree(
        quiet(gas.formatted("1.05e-34", "1.44e-25", "2e-6") + stages),
        quiet(gas.formatted("1", "1", "1") + "time { end = 3, samples = 3 }"),
        1e-6);
  }

  @Test
  void aFaintDriveKeepsItsCorrelation() {
    Results results =
        quiet(
            CAVITY
                + """
                gas { coupling = 0.6, potential = 0.8, loss.one-body = 2 }, initial.vacuum = true
                hamiltonian = ["1e-4*psi' + h.c."], time { end = 20, samples = 1 }, observables = [g2-same]
                """);
    assertThat(Runs.last(series(results, "g2-same"))[0]).isCloseTo(6.56 / 8.84, within(1e-5));
  }

  @Test
  void theSpaceGrowsAsAVacuumIsSqueezed() {
    Results results =
        quiet(
            CAVITY
                + """
                components { a {}, b {} }, hamiltonian = ["a'*b' + h.c."], time { end = 2, samples = 4 }
                observables = [a.number], measure.noise = "variance(sum(n(a) + n(b)))"
                """);
    follows(series(results, "a.number"), t -> Math.pow(Math.sinh(t), 2), 1e-4 * 13);
    follows(series(results, "noise"), t -> Math.pow(Math.sinh(2 * t), 2), 1e-4 * 745);
    // It holds only the states with as many atoms in a as in b.
    assertThat(results.diagnostics().get("fock_states")).isBetween(100.0, 400.0);
  }

  /** One atom turns by the area of the coupling: 0.3 from the pulse, and 0.5 (t - 700.1). */
  @Test
  void noPulseOrJumpIsSkipped() {
    Results results =
        quiet(
            CAVITY
                + """
                components { a.initial.fock = 1, b {} }, observables = [b.number]
                hamiltonian = ["(300*exp(-((t - 123.4)/0.001)^2)/sqrt(pi) + 0.5*step(t - 700.1))*a'*b + h.c."]
                time { tolerance = 1e-8, stages = [{ duration = 700, samples = 1 }, { duration = 2, samples = 2 }] }
                """);
    follows(
        series(results, "b.number"),
        t -> t == 0 ? 0 : Math.pow(Math.sin(0.3 + 0.5 * Math.max(0, t - 700.1)), 2),
        1e-8);
  }

  @Test
  void aPulseAddsNoStepsToTheScenario() {
    String pulse =
        """
        initial.fock = 1, gas { coupling = 0, potential = "1e4*exp(-((t - 0.3)/1e-5)^2)" }
        time { end = 1, samples = 2 }
        """;
    Problem problem = Scenarios.read(METHOD + CAVITY + pulse).problem();
    assertThat(Simulations.prepare(problem).problem().time().steps()).isEqualTo(2);
  }

  private static final String BATH =
      """
      gas { potential = 2, loss.one-body = 1.2 }, dissipation = [{ operator = "psi'", rate = 0.2 }]
      initial.thermal { temperature = "2/ln(6)", chemical-potential = 0 }
      """;

  /**
   * In equilibrium with 0.2 atoms, ⟨a†(0)a(τ)⟩ = 0.2 exp(-τ/2 - 2iτ), and the state is Gaussian.
   */
  @Test
  void aThermalModeObeysTheRegressionTheorem() {
    Results results =
        quiet(
            CAVITY
                + BATH
                + """
                time { end = 3, samples = 6, reference = 1 }, observables = [g2-same]
                measure { first = "mean(earlier(psi')*psi)", second = "mean(earlier(n(psi))*n(psi))"
                  memory = "covariance(earlier(sum(n(psi))), sum(n(psi)))", then = "mean(t*earlier(n(psi)))"
                  counts = "mean(earlier(sum(n(psi)))*sum(n(psi)))", kept = "mean(earlier(n(psi)))" }
                """);
    follows(series(results, "g2-same"), t -> 2, 1e-4);
    followsComplex(
        series(results, "first"),
        t -> new Complex(-0.5, -2).multiply(t - 1).exp().multiply(0.2),
        2e-5);
    follows(series(results, "second"), t -> 0.04 * (1 + Math.exp(1 - t)), 8e-6);
    follows(series(results, "counts"), t -> 0.04 * (1 + Math.exp(1 - t)), 8e-6);
    follows(series(results, "memory"), t -> 0.24 * Math.exp(1 - t), 2e-5);
    follows(series(results, "then"), t -> 0.2 * t, 6e-5);
    follows(series(results, "kept"), t -> 0.2, 2e-5);
  }

  /** The waves k = -1, 0 and 1 have the energies 3, 4 and 5. The imprint moves each up by one. */
  @Test
  void aThermalRingHasBoseOccupations() {
    Results results =
        Scenarios.run(
            METHOD
                + """
                grid { points = 3, length = "2*pi" }, gas { coupling = 0, dispersion = "kx + 3", potential = 0.5 }
                initial { thermal { temperature = 1, chemical-potential = -0.5 }, imprint = "0.5*exp(i*x)" }
                observables = [momentum, g2-same]
                """);
    assertThat(Runs.last(series(results, "momentum")))
        .containsExactly(
            new double[] {0.25 / Math.expm1(5), 0.25 / Math.expm1(3), 0.25 / Math.expm1(4)},
            within(1e-6));
    follows(series(results, "g2-same"), t -> 2, 1e-4);
  }

  /** Three atoms oscillate between two modes, each on its own, and one is taken out at t = 0. */
  @Test
  void aPureStateObeysItToo() {
    Results results =
        quiet(
            CAVITY
                + """
                components { a.initial.fock = 3, b {} }, hamiltonian = ["a'*b + h.c."], observables = []
                time { end = 2, samples = 4, reference = 0 }
                measure { first = "mean(earlier(a')*b)", second = "mean(earlier(n(a))*n(a))"
                  quadrature = "covariance(earlier(sum(a + a')), sum(a + a'))" }
                """);
    followsComplex(series(results, "first"), t -> new Complex(0, -3 * Math.sin(t)), 1e-5);
    follows(series(results, "second"), t -> 6 * Math.pow(Math.cos(t), 2), 1e-5);
    follows(series(results, "quadrature"), t -> 7 * Math.cos(t), 1e-5);
  }

  /** The definition's double sum, for a mode with that many atoms, energy and damping. */
  private static double line(double omega, double atoms, double energy, double damping) {
    double sum = 0;
    double squares = 0;
    for (int j = 0; j < 9; j++) {
      double w = Math.pow(Math.sin(Math.PI * (j + 0.5) / 9), 2);
      squares += w * w;
      for (int l = 0; l < 9; l++) {
        double lag = 0.25 * (l - j);
        sum +=
            w
                * Math.pow(Math.sin(Math.PI * (l + 0.5) / 9), 2)
                * Math.cos((omega - energy) * lag)
                * Math.exp(-damping * Math.abs(lag));
      }
    }
    return 0.25 * atoms * sum / squares;
  }

  @Test
  void aThermalModeHasALorentzianLine() {
    Results results =
        quiet(
            CAVITY
                + BATH
                + """
                time { end = 3, samples = 12 }, observables = []
                spectrum { normal { of = psi, from = 1 }, both { of = psi, from = 1, ordering = symmetric } }
                """);
    for (int m = 0; m < 9; m++) {
      double omega = 2 * Math.PI * (m - 4) / 2.25;
      assertThat(Runs.last(series(results, "normal"))[m])
          .isCloseTo(line(omega, 0.2, 2, 0.5), within(2e-5));
      assertThat(Runs.last(series(results, "both"))[m])
          .isCloseTo(line(omega, 0.7, 2, 0.5), within(7e-5));
    }
  }

  /** An atom at one site has a third of itself in each wave, whose energy here tells k from -k. */
  @Test
  void aSpectrumResolvesWavenumbers() {
    Results results =
        quiet(
            """
            grid { points = 3, length = 6 }, gas { coupling = 0, dispersion = "2*kx + 1" }, initial.fock = "step(-x - 2)"
            time { end = 2, samples = 8 }, observables = [], spectrum.lines.of = psi
            """);
    for (int i = 0; i < 27; i++) {
      int row = i / 3;
      double energy = 2 * (i % 3 - 1) * Math.PI / 3 + 1;
      assertThat(Runs.last(series(results, "lines"))[i])
          .isCloseTo(line(2 * Math.PI * (row - 4) / 2.25, 1.0 / 3, energy, 0), within(1e-5));
    }
  }

  /** With no interaction a coherent state stays one, and the mean field is exact. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "grid { points = 3, length = 2 }, gas { potential = \"x*sin(2*t) + 9\", loss.one-body = \"1"
            + " + x*t/3\" }",
        "grid { points = [2, 3], length = [2, 2.5] }, gas.rotation = \"1 + t\"",
        "grid { points = 3, length = 2 }, gas.loss.one-body = \"0.2*(kx + t)^2\", hamiltonian ="
            + " [\"t*kx*n(psi)\"]",
        "grid { points = 3, length = 2, boundary = walls }, hamiltonian = [\"psi'*shift(i*(2 +"
            + " x)*step(t - 0.25)*psi, 2) + h.c.\"]"
      })
  void anIdealGasFollowsItsMeanField(String model) {
    String text =
        """
        gas.hbar = 0.7, gas.mass = 2, gas.coupling = 0, initial { density = "2 + x", phase = "x", particles = 0.05 }
        time { end = 1, samples = 2, tolerance = 1e-6 }
        observables = [density, field, phase, energy, momentum, g1]
        """
            + model;
    agree(Scenarios.run(METHOD + text), Scenarios.run("method = gpe\n" + text), 1e-5);
  }

  /** A mode meets Σ ΔV ψ, and what holds modes alone counts once. All is linear, as above. */
  @Test
  void aSingleModeFollowsItsMeanField() {
    String text =
        """
        grid { points = 2, length = 0.7 }, gas { coupling = 0, mass = 9 }, time { end = 1, samples = 2, tolerance = 1e-6 }
        components { a.initial.density = 0.02, c { single-mode = true, potential = 1, loss.one-body = 0.5, initial.density = 0.03 } }
        hamiltonian = ["(2 + x)*c'*a + h.c.", "0.1*c' + h.c."], observables = [density, c.number, energy]
        measure { light = "mean(c)", both = "mean(sum(c'*a) + n(c))" }
        """;
    agree(Scenarios.run(METHOD + text), Scenarios.run("method = gpe\n" + text), 1e-5);
  }

  /** The mean of a normally ordered Hamiltonian in a coherent state is the mean field's energy. */
  @Test
  void aNonlocalInteractionHasTheMeanFieldsEnergyAndKeepsIt() {
    String text =
        """
        grid { points = 3, length = 2 }, gas { coupling = 0.5, nonlocal-coupling = "4*exp(-kx^2/8)" }
        initial { density = "0.3 + 0.2*x", phase = x }, time { end = 1, samples = 2 }, observables = [energy]
        """;
    double energy =
        value(series(Scenarios.run("method = gpe\n" + text), "energy").frames().get(0)).getReal();
    follows(series(Scenarios.run(METHOD + text), "energy"), t -> energy, 1e-4 * energy);
  }

  /** Two atoms on two sites have E = 4J + U/2 - sqrt(U²/4 + 4J²), here with J = 1/2 and U = 3. */
  @Test
  void theGroundStateIsTheManyBodyOne() {
    Results results =
        quiet(
            """
            grid { points = 2, length = 3, boundary = walls, kinetic = lattice }, gas.coupling = 3
            initial { ground-state {}, particles = 2 }, time { end = 1, samples = 1 }, observables = [energy, number]
            """);
    follows(series(results, "energy"), t -> 3.5 - Math.sqrt(3.25), 1e-9);
    follows(series(results, "number"), t -> 2, 1e-9);
  }

  @Tag("slow")
  @Test
  void aQuenchedChainAgreesWithMatrixProductStates() {
    String text =
        """
        grid { points = 5, length = 6, boundary = walls, kinetic = lattice }, gas.coupling = 2
        initial { ground-state.potential = "0.3*x^2", particles = 4, phase = "0.4*x" }
        time { end = 1, samples = 2, tolerance = 1e-6 }, mps { max-occupation = 4, cutoff = 1e-14 }
        observables = [density, energy, momentum, g1, g2, structure-factor, condensate-fraction]
        """;
    agree(quiet(text), Scenarios.run("method = mps\n" + text), 1e-4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "grid.points = 20, initial.fock = 1 | 6.9e+10 states",
        "grid.points = 64, initial.density = 100 | Fock space of at least",
        "grid.points = 4096, initial.density = 1 | is for a few modes",
        "grid.points = 8, initial.fock = 1, gas.loss.one-body = 1 | density matrix has room for",
        "grid.points = 3, initial.vacuum = true, gas.loss.one-body = 1, hamiltonian = [\"9*psi' +"
            + " h.c.\"] | Fock space of about",
        "grid.points = 2, initial.fock = 1, gas.potential = 1e12 | rotating frame",
        "grid.points = 2, initial { ground-state {}, particles = 2.5 } | whole number",
        "grid.points = 2, initial { ground-state {}, particles = 2 }, hamiltonian = [\"psi' +"
            + " h.c.\"] | fixed number",
        "grid.points = 2, initial.fock = 1, hamiltonian = [\"n(psi)^1.5\"] | no quantum theory",
        "grid.points = 2, initial.fock = 1, dissipation = [{ operator = psi, rate = \"1/(1 +"
            + " n(psi))\" }] | master-equation"
      })
  void whatItCannotSolveIsRefusedAtOnce(String gas, String words) {
    String text =
        METHOD + "grid.length = 8, gas.coupling = 0, time { end = 1, samples = 1 }\n" + gas;
    assertThat(Scenarios.onlyMistake(() -> Scenarios.read(text)).message()).contains(words);
  }

  /**
   * Every g2 of a coherent state is 1, but that of a faint wave rests on what its tail leaves out.
   */
  @Test
  void aRatioThatTruncationSpoilsSaysSo() {
    String text =
        """
        grid { points = 3, length = 3 }, gas.coupling = 0, observables = [momentum-g2-same]
        initial.density = "0.5*(1 + 0.04*cos(2*pi*x/3))"
        """;
    assertThat(Scenarios.run(METHOD + text).warnings())
        .extracting(Warning::topic)
        .containsExactly("truncation");
  }

  /** The classical equations do not foresee atoms that arrive at random. */
  @Tag("slow")
  @Test
  void aSpaceThatFillsSaysSo() {
    Results results =
        Scenarios.run(
            METHOD
                + """
                grid { points = 6, length = 60 }, initial.vacuum = true, observables = [number]
                dissipation = [{ operator = "psi'", rate = 1 }], time { end = 0.5, samples = 5, tolerance = 0.01 }
                """);
    assertThat(results.warnings()).extracting(Warning::topic).containsExactly("truncation");
    assertThat(results.warnings().get(0).message()).contains("is full");
    assertThat(series(results, "number").frames().get(1).real().value()[0])
        .isCloseTo(6 * Math.expm1(0.1), within(0.005));
  }

  @Test
  void aBreakdownOffersItWhereItFits() {
    for (int atoms : new int[] {2, 2000}) {
      Problem problem =
          Scenarios.read(
                  "method = positive-p, grid { points = 4, length = 4 }, gas.coupling = 1, time.end"
                      + " = 1, initial.fock = "
                      + atoms)
              .problem();
      Warning warning = new Breakdown(1, 1).warning(Method.POSITIVE_P, 0);
      assertThat(Alternatives.toRun(problem).worded(warning).message().contains("master-equation"))
          .isEqualTo(atoms == 2);
    }
  }

  /** Of a run that is saved and resumed after every so many pieces of work. */
  private static List<double[]> snapshots(String text, int between, int threads) {
    SequentialSimulation simulation =
        (SequentialSimulation) Simulations.prepare(Scenarios.read(METHOD + text).problem());
    List<double[]> all = new ArrayList<>();
    Evolution evolution = simulation.start(Optional.empty(), ForkJoinPool.commonPool(), threads);
    for (int piece = 1; all.size() <= simulation.problem().time().samples(); piece++) {
      if (evolution.advance() instanceof Evolution.Sampled sampled) {
        all.add(sampled.snapshot().moments());
      }
      if (piece % between == 0) {
        Optional<SavedState> saved = Optional.of(evolution.save().orElseThrow());
        evolution = simulation.start(saved, ForkJoinPool.commonPool(), threads);
      }
    }
    return all;
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "0.5"})
  void aResumedRunHasTheSameBits(String loss) {
    String text =
        CAVITY
            + """
            gas { coupling = 1, loss.one-body = %s }, hamiltonian = ["cos(t)*psi' + h.c."], initial.density = 0.1
            time { reference = 0.5, check-step = true, stages = [{ duration = 1, samples = 2 }, { duration = 1, samples = 4 }] }
            observables = [phase, g2-same], spectrum.line { of = psi, from = 1 }
            measure.lag = "mean(earlier(psi')*psi)/mean(earlier(n(psi)))"
            """
                .formatted(loss);
    assertThat(snapshots(text, 1, 1))
        .containsExactlyElementsOf(snapshots(text, Integer.MAX_VALUE, 1));
  }

  @Tag("slow")
  @Test
  void norDoThreadsOrStopsWithinAStepChangeThem() {
    String text =
        """
        grid { points = 3, length = 3 }, gas { coupling = 1, loss.two-body = 0.3 }, initial.fock = 3
        time { end = 0.2, samples = 5 }, observables = [g2], spectrum.line.of = "at(psi, 0)"
        """;
    assertThat(snapshots(text, 7, 2))
        .containsExactlyElementsOf(snapshots(text, Integer.MAX_VALUE, 1));
  }

  @Test
  void theStepCheckBearsOutTheSteps() {
    Results results =
        quiet(
            """
            grid { points = 3, length = 3 }, gas.coupling = 2, initial.fock = "1 + step(x)"
            time { end = 5, samples = 1, check-step = true }, observables = [density]
            """);
    double[] errors = series(results, "density").frames().get(1).stepError().orElseThrow();
    assertThat(Arrays.stream(errors).max().orElseThrow()).isStrictlyBetween(0.0, 1e-4);
  }
}
