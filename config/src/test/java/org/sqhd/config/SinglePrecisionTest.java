package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.catalog.SinglePrecision;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.result.Warning;

/** Single precision against double on the same noise, whose physics other tests hold. */
class SinglePrecisionTest {
  private static final String SINGLE = "ensemble.precision = single";
  private static final String DOUBLE = "ensemble.precision = double";

  /** Its trajectories fill no whole number of groups. */
  private static final String RING =
      """
      method = twa
      grid.points = 12
      grid.length = 6
      gas.coupling = 0.02
      time.end = 0.4
      time.steps = 20
      time.samples = 2
      ensemble.trajectories = 19
      ensemble.seed = 5
      observables = [density, g2-same]
      """;

  private static final String GAS =
      with(
          RING,
          "gas.potential = \"0.3*cos(2*pi*x/6)\"",
          "initial.density = \"30 + 5*sin(2*pi*x/6)\"");

  /** Rubidium in three dimensions: g is 5e-51 J m³, and the density's cube 1e60 m⁻⁹. */
  private static final String SI =
      with(
          RING,
          "parameters { L = 2e-6, n0 = 1e20, h = 1.054571817e-34, g = 5e-51 }",
          "grid.points = [4, 4, 4]",
          "grid.length = L",
          "gas { hbar = h, mass = 1.44316e-25 }",
          "gas.coupling = g",
          "gas.potential = \"1e3*h*cos(2*pi*x/L)\"",
          "initial.density = \"n0*(1 + 0.2*sin(2*pi*z/L))\"",
          "time.end = 1e-4");

  private static final String MIXTURE =
      with(
          RING,
          "components.a.initial.density = \"30 + 5*sin(2*pi*x/6)\"",
          "components.b { mass = 2, initial.density = 9 }",
          "observables = [a.density, b.g2-same]");

  /** The shot noise of 1e8 atoms is 1e-4, and 2,000 steps lose about as much. */
  private static final String DENSE =
      with(
          GAS,
          "gas.coupling = 1e-7",
          "initial.density = 2e7",
          "time.end = 20",
          "time.steps = 2000",
          "ensemble.trajectories = 256",
          "observables = [number]",
          SINGLE);

  private static final String CAVITY =
      with(
          RING,
          "components.a.initial.density = \"30 + 5*sin(2*pi*x/6)\"",
          "components.c { single-mode = true, potential = 2, loss.one-body = 1, initial.density ="
              + " 20 }",
          "observables = [a.density, c.number]");

  /** Its light shifts an atom's energy by 1e-31 J. */
  private static final String SI_CAVITY =
      with(
          SI.replace("initial.density", "components.a.initial.density"),
          "components.c { single-mode = true, potential = \"2e4*h\", loss.one-body = 1e4,"
              + " initial.density = 20 }",
          "hamiltonian = [\"100*h*cos(2*pi*z/L - 1)*n(a)*(c + c')\", \"9*h*cos(x/L)^2*n(a)*n(c)\"]",
          "observables = [a.density, c.number]");

  private static final String RESERVOIR =
      "reservoir { temperature = 0.5, chemical-potential = 0.6, damping = 0.1, cutoff = 6 }";

  /** Each line takes the place of any that sets the same key. */
  private static String with(String scenario, String... lines) {
    Map<String, String> byKey = new LinkedHashMap<>();
    Stream.concat(scenario.lines(), Arrays.stream(lines))
        .forEach(line -> byKey.put(line.split("=", -1)[0], line));
    return String.join("\n", byKey.values());
  }

  private static void assertAgree(String scenario) {
    Results exact = Runs.of(scenario);
    Results single = Runs.of(with(scenario, SINGLE));
    double largest = 0;
    for (Series series : exact.series()) {
      Series other = single.find(series.name()).orElseThrow();
      assertThat(other.frames()).hasSameSizeAs(series.frames());
      double[] values = values(series);
      double size = Arrays.stream(values).map(Math::abs).max().orElseThrow();
      double share = Runs.distance(values, values(other)) / size;
      assertThat(share).as(series.name()).isLessThan(2e-5);
      largest = Math.max(largest, share);
    }
    assertThat(largest).as("it is rounded as floats are").isGreaterThan(1e-10);
    assertThat(topics(single)).doesNotContain("precision");
  }

  private static double[] values(Series series) {
    return series.frames().stream()
        .map(Frame::real)
        .flatMapToDouble(estimate -> Arrays.stream(estimate.value()))
        .toArray();
  }

  private static List<String> topics(Results results) {
    return results.warnings().stream().map(Warning::topic).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"twa", "positive-p", "stochastic-bogoliubov"})
  void floatsFollowDoubles(String method) {
    assertAgree(with(GAS, "method = " + method));
  }

  static Stream<String> features() {
    Stream<String> methods =
        Stream.of("sqhd", "sqhd-second-order", "lsqhd", "low-energy", "luttinger")
            .map(method -> with(GAS, "gas.potential = 0", "method = " + method));
    Stream<String> terms =
        Stream.of(
                with(GAS, "grid.boundary = walls", "grid.points = 13"),
                with(GAS, "grid.points = [6, 7]", "time.check-step = true"),
                with(GAS, "gas.loss { one-body = 0.3, two-body = 0.002 }"),
                with(GAS, "gas.coupling = \"0.1*t\"", "gas.potential = \"cos(x*t)\""),
                with(GAS, "gas.nonlocal-coupling = \"0.03*exp(-kx^2)\""),
                with(MIXTURE, "hamiltonian = [\"0.01*n(a)*n(b)\", \"2*a'*b + h.c.\"]"),
                with(MIXTURE, "hamiltonian = [\"0.3*a'*b' + h.c.\", \"0.5*a + h.c.\"]"),
                SI,
                with(SI, "gas.coupling = \"g*t/1e-4\""),
                with(SI, "gas.loss { one-body = 1e3, two-body = 1e-18 }"),
                with(SI, "gas.dipolar { strength = \"g/2\", periodic = [] }"),
                with(SI, "gas.nonlocal-coupling = \"g*exp(-(kx*L)^2/50)\""))
            .flatMap(
                text ->
                    Stream.of("twa", "positive-p", "stochastic-bogoliubov")
                        .map(method -> with(text, "method = " + method)));
    Stream<String> others =
        Stream.of(
            with(GAS, "method = sqhd", "observables = [phase, density]"),
            with(GAS, "gas.coupling = 2", "time.end = 0.2", "time.steps = 10"),
            with(GAS, "time.scheme = fourth"),
            with(GAS, "method = spgpe", RESERVOIR),
            with(
                RING,
                "method = spgpe",
                RESERVOIR,
                "initial.vacuum = true",
                "observables = [density]",
                "hamiltonian = [\"0.1*n(psi)^2*log(n(psi))\"]"),
            with(
                GAS.replaceAll("time.*", ""),
                "method = spgpe",
                "time.stages = [{ duration = 0.2, steps = 10 },"
                    + " { method = positive-p, duration = 0.2, steps = 10 }]",
                RESERVOIR),
            with(GAS, "method = gpe", "random.V { length = 1, time = 0.3 }", "gas.potential = V"),
            with(GAS, "spectrum.s { of = psi, ordering = symmetric }", "time.samples = 20"),
            with(SI, "gas.loss.three-body = 1e-38"),
            with(
                SI,
                "method = gpe",
                "random.G { mean = g, deviation = \"g/5\" }",
                "gas.coupling = G"),
            with(SI, "random.V { deviation = \"10*h\", time = 0 }", "gas.potential = V"),
            with(
                SI,
                "method = spgpe",
                "hamiltonian = [\"g*n(psi)^2.5/sqrt(n0)\"]",
                "reservoir { temperature = \"1e3*h\", chemical-potential = \"g*n0\", damping = 0.05"
                    + " }"));
    return Stream.of(methods, terms, others).flatMap(some -> some);
  }

  /** Hopping, terms in momentum, and rates that follow the density. */
  static Stream<String> lattices() {
    Stream<String> terms =
        Stream.of(
                with(SI, "hamiltonian = [\"-3e3*h*(1 + z/L)*psi'*shift(psi, 1, 0, 0) + h.c.\"]"),
                with(SI, "gas.loss.one-body = \"50*(kx*L)^2\""))
            .flatMap(
                text ->
                    Stream.of("twa", "positive-p", "stochastic-bogoliubov")
                        .map(method -> with(text, "method = " + method)));
    return Stream.concat(
        terms,
        Stream.of(
            with(
                SI,
                "random.J { mean = \"3e3*h\", deviation = \"1e3*h\", length = 0 }",
                "hamiltonian = [\"-J*psi'*shift(psi, 1, 0, 0) + h.c.\"]"),
            with(SI, "dissipation = [{ operator = \"psi'\", rate = \"3e3/(1 + n(psi)/n0)\" }]")));
  }

  static Stream<String> cavities() {
    Stream<String> terms =
        Stream.of(
                with(CAVITY, "hamiltonian = [\"0.05*cos(2*pi*x/6)*n(a)*(c + c')\"]"),
                with(CAVITY, "hamiltonian = [\"0.01*cos(2*pi*x/6)^2*n(a)*n(c)\"]"),
                SI_CAVITY,
                with(SI_CAVITY, "hamiltonian = [\"3*h*step(t - 5e-5)*n(a)*n(c)\"]"),
                with(SI_CAVITY, "hamiltonian = [\"10*h*L^1.5*a'*a'*a*c + h.c.\"]"),
                with(SI_CAVITY, "hamiltonian = [\"3*h*a'*a'*c*c + h.c.\", \"5*h*n(a)*(c + c')\"]"),
                with(SI_CAVITY, "dissipation = [{ operator = \"c'*a\", rate = 5 }]"))
            .flatMap(
                text ->
                    Stream.of("twa", "positive-p", "stochastic-bogoliubov")
                        .map(method -> with(text, "method = " + method)));
    return Stream.concat(
        terms,
        Stream.of(
            with(
                SI_CAVITY,
                "method = gpe",
                "random.G { mean = \"100*h\", deviation = \"20*h\" }",
                "hamiltonian = [\"G*n(a)*(c + c')\"]"),
            with(
                SI_CAVITY,
                "method = spgpe",
                "reservoir { temperature = \"1e3*h\", chemical-potential = \"g*n0\", damping = 0.05"
                    + " }")));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"twa", "positive-p"})
  void aLargeFieldInACavityFollows(String method) {
    assertAgree(
        with(
            CAVITY,
            "method = " + method,
            "hamiltonian = [\"1e-5*(1 + cos(x))*n(a)*(c + c')\"]",
            "grid.points = [363, 365]",
            "grid.length = 400",
            "time.end = 0.04",
            "time.steps = 4",
            "time.samples = 1",
            "ensemble.trajectories = 3"));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource({"lattices", "cavities"})
  void latticesAndCavitiesFollow(String scenario) {
    assertAgree(scenario);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("features")
  void everyFeatureFollows(String scenario) {
    assertAgree(scenario);
  }

  /** From 2^18 sites on, a field holds two trajectories, and its lines fill the lanes. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"gas.loss.one-body = \"1 + cos(y)\"", "method = positive-p"})
  void largeFieldsFollow(String change) {
    assertAgree(
        with(
            GAS,
            "grid.points = [512, 513]",
            "grid.length = 600",
            "time.end = 0.04",
            "time.steps = 4",
            "time.samples = 1",
            "ensemble.trajectories = 3",
            "observables = [density]",
            change));
  }

  @Test
  void siUnitsNeitherOverflowNorVanish() {
    assertAgree(with(SI, "gas.loss.two-body = 1e-18", "method = positive-p"));
    assertAgree(with(SI_CAVITY, "method = positive-p"));
  }

  @Test
  void theDriftOfALongRunIsMeasuredAndWarnedOf() {
    Results single = Runs.of(DENSE);
    Frame last = single.series().get(0).frames().get(2);
    // The atoms are conserved, so the first sample tells what the last should be.
    double drift = last.real().value()[0] - values(single.series().get(0))[0];
    double errors = Math.abs(drift) / last.real().error()[0];
    assertThat(errors).isGreaterThan(2);
    assertThat(single.diagnostics().get("rounding_bias")).isBetween(0.9 * errors, 1.1 * errors);
    assertThat(topics(single)).contains("precision");
  }

  /** The cavity's light follows the atoms that are lost, and the run must say so. */
  @Tag("slow")
  @Test
  void theDriftOfACavitysLightIsMeasured() {
    String cavity =
        with(
            DENSE.replace("initial.density", "components.a.initial.density"),
            "components.c { single-mode = true, potential = 1, loss.one-body = 1 }",
            "hamiltonian = [\"1e-4*n(a)*(c + c')\"]",
            "observables = [c.number]");
    Results single = Runs.of(cavity);
    Series light = single.series().get(0);
    Series exact = Runs.of(with(cavity, DOUBLE)).series().get(0);
    double errors =
        Runs.distance(Runs.last(light), Runs.last(exact)) / light.frames().get(2).real().error()[0];
    assertThat(errors).isGreaterThan(2);
    assertThat(single.diagnostics().get("rounding_bias")).isBetween(0.8 * errors, 1.2 * errors);
    assertThat(topics(single)).contains("precision");
  }

  @Test
  void theSameDriftIsNothingBesideALargerError() {
    Results single = Runs.of(with(DENSE, "initial.density = 10", "gas.coupling = 0.1"));
    assertThat(single.diagnostics().get("rounding_bias")).isBetween(1e-4, 0.1);
    assertThat(topics(single)).doesNotContain("precision");
  }

  /** The false-alarm rate is 2e-3. */
  @Test
  void chaosIsNoBias() {
    String chaotic =
        with(
            DENSE,
            "initial.density = 10",
            "gas.coupling = 0.3",
            "gas.potential = \"5*cos(2*pi*x/6 - t)\"",
            "time.end = 100",
            "observables = [density]");
    Results single = Runs.of(chaotic);
    Series density = single.series().get(0);
    Series exact = Runs.of(with(chaotic, DOUBLE)).series().get(0);
    assertThat(Runs.distance(Runs.last(density), Runs.last(exact)))
        .isGreaterThan(density.largestError() / 2);
    assertThat(topics(single)).doesNotContain("precision");
  }

  @Test
  void aGasWithNoNoiseAndEmptyTailsRaisesNoAlarm() {
    Results single =
        Runs.of(
            with(
                GAS,
                "method = positive-p",
                "gas.coupling = 0",
                "gas.potential = \"x^2/2\"",
                "grid.points = 64",
                "grid.length = 18",
                "initial.density = \"exp(-x^2)\"",
                "observables = [density, number, g2-same]",
                SINGLE));
    assertThat(topics(single)).doesNotContain("precision");
    double[] g2 = Runs.last(single.find("g2-same").orElseThrow());
    assertThat(g2[0]).as("a ratio of roundings").isNaN();
    assertThat(g2[32]).isBetween(1 - 1e-6, 1 + 1e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gpe", "bdg", "superfluid", "euler", "mps"})
  void methodsThatSampleNothingRefuseIt(String method) {
    assertThatThrownBy(() -> Scenarios.read(with(GAS, "method = " + method, SINGLE)))
        .hasMessageContainingAll("ensemble.precision", method + " samples nothing");
  }

  @Test
  void whatFloatsCannotHoldIsRefused() {
    assertThatThrownBy(() -> Scenarios.read(with(GAS, "grid.length = 1e-60", SINGLE)))
        .hasMessageContainingAll("ensemble.precision", "unit of length");
  }

  @Test
  void onlySingleChangesTheFingerprint() {
    assertThat(Scenarios.read(GAS).fingerprint())
        .isEqualTo(Scenarios.read(with(GAS, DOUBLE)).fingerprint())
        .isNotEqualTo(Scenarios.read(with(GAS, SINGLE)).fingerprint());
    assertThat(Scenarios.read(with(GAS, SINGLE)).withTrajectories(99).problem().ensemble().single())
        .isTrue();
  }

  @Test
  void itIsSuggestedForLongRunsWhoseNoiseHidesTheDrift() {
    Problem problem = Scenarios.read(with(DENSE, DOUBLE)).problem();
    assertThat(SinglePrecision.wouldPay(problem, 100, 60)).isTrue();
    assertThat(SinglePrecision.wouldPay(problem, 100, 2)).isFalse();
    assertThat(SinglePrecision.wouldPay(problem, 1e8, 60)).isFalse();
  }
}
