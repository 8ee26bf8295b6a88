package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * Single modes, against closed forms and against the same system with a component for each site. A
 * sampled value may be 5 errors off, a false alarm for one seed in 3,000 over all the tests.
 */
class SingleModesTest {
  private static final String QUADRATIC = "c'*a' c'*a c' c'*c' d'*c d'*a";
  private static final String FOKKER_PLANCK = "a'*a*c a'*a*c'*c c'*a a'*a'*c c'*c'*c*c a'*c*c";
  private static final String GENERAL = FOKKER_PLANCK + " a'*a*d'*c a'*a'*a*a*c a'*c'*c'";

  /**
   * A field a on two sites, beside the modes c and d. Its twin has one site of unit volume, and the
   * components p = √ΔV a(-Δx) and q = √ΔV a(0).
   */
  private record Twins(String single, String separate) {
    static Twins draw(long seed, String words, String jumps) {
      SplittableRandom random = new SplittableRandom(seed);
      double cell = random.nextBoolean() ? 0.4 : 2.5;
      double hbar = random.nextBoolean() ? 0.6 : 1.7;
      List<String> own = new ArrayList<>();
      List<String> twin = new ArrayList<>(List.of(hbar * 0.7 + "*(n(p) + n(q) - p'*q - q'*p)"));
      for (int i = 0; i < 3; i++) {
        String word = pick(random, i == 0 ? words.substring(0, words.indexOf(' ')) : words);
        String factor =
            "%s*exp(i*(%s + t))"
                .formatted(hbar * 1.2 / word.split("\\*", -1).length, random.nextDouble(6));
        own.add(factor + "*" + atSites(word, cell) + " + h.c.");
        twin.add(factor + "*" + inTwin(word) + " + h.c.");
      }
      String jump = pick(random, jumps);
      String loss = "{ operator = \"%s\", rate = %s }";
      String ofSites =
          jump.contains("a")
              ? loss.formatted(jump.replace("a", "p"), 0.3)
                  + ", "
                  + loss.formatted(jump.replace("a", "q"), 0.3)
              : loss.formatted(jump, 0.3);
      boolean second = String.join("", own).contains("d");
      String modes =
          "c { @ potential = 0.9, initial.field = \"0.3 + 0.4*i\" }"
              + (second ? ", d { @ potential = -0.4 }" : "");
      return new Twins(
          """
          grid { points = 2, length = %s, kinetic = lattice }, gas { hbar = %s, mass = %s }
          components { %s, a.initial.field = "(0.3 - 0.3*i*x/%s)/sqrt(%5$s)" }
          hamiltonian = [%s], dissipation = [%s]
          parameters { N = "sum(%s)", A = "sum(%s)", P = "sum(%s)" }
          """
                  .formatted(
                      2 * cell,
                      hbar,
                      hbar / (0.7 * cell * cell),
                      modes.replace("@", "single-mode = true,"),
                      cell,
                      quoted(own),
                      loss.formatted(jump, 0.3),
                      atSites("a'*a", cell),
                      atSites("a", cell),
                      atSites("a'*c", cell))
              + "measure { light = \"mean(c)\", photons = \"mean(n(c))\", pairs = \"mean(c*c)\","
              + " atoms = \"mean(N)\", order = \"mean(c'*N)\", link = \"covariance(c, A)\", noise ="
              + " \"variance(P + P')\", counts = \"covariance(n(c), N)\" }\n",
          """
          grid { points = 1, length = 1 }, gas.hbar = %s
          components { %s, p.initial.field = "0.3 + 0.3*i", q.initial.field = 0.3 }
          hamiltonian = [%s], dissipation = [%s]
          parameters { N = "%s", A = "sum(%s)", P = "sum(%s)" }
          """
                  .formatted(
                      hbar,
                      modes.replace("@", ""),
                      quoted(twin),
                      ofSites,
                      inTwin("a'*a"),
                      inTwin("a"),
                      inTwin("a'*c"))
              + "measure { light = \"mean(c)\", photons = \"mean(n(c))\", pairs = \"mean(c*c)\","
              + " atoms = \"mean(N)\", order = \"mean(c'*N)\", link = \"covariance(sum(c), A)\","
              + " noise = \"variance(P + P')\", counts = \"covariance(sum(n(c)), sum(N))\" }\n");
    }

    /** With the weight 1 + 1.6 x/Δx, and scaled to count quanta. */
    private static String atSites(String word, double cell) {
      long fields = word.chars().filter(letter -> letter == 'a').count();
      return fields == 0
          ? word
          : "%s*(1 + 1.6*x/%s)*%s".formatted(Math.pow(cell, fields / 2.0 - 1), cell, word);
    }

    private static String inTwin(String word) {
      return word.contains("a")
          ? "(-0.6*%s + %s)".formatted(word.replace("a", "p"), word.replace("a", "q"))
          : word;
    }

    private static String pick(SplittableRandom random, String words) {
      String[] all = words.split(" ", -1);
      return all[random.nextInt(all.length)];
    }

    private static String quoted(List<String> terms) {
      return terms.stream().map(term -> '"' + term + '"').collect(Collectors.joining(", "));
    }
  }

  private static Results run(String model, String method, String time, int trajectories) {
    return Runs.of(
        model
            + "method = %s, observables = [energy, c.number], time { end = 0.5, samples = 1, %s }"
                .formatted(method, time)
            + ", ensemble { trajectories = %s, seed = 1 }".formatted(trajectories));
  }

  /** The largest difference at the end beyond 5 errors, over 1 + the value's size. */
  private static double apart(Results found, Results expected) {
    double most = 0;
    for (int i = 0; i < expected.series().size(); i++) {
      Frame own = found.series().get(i).frames().get(1);
      Frame other = expected.series().get(i).frames().get(1);
      most = Math.max(most, apart(own.real(), other.real()));
      if (other.imaginary().isPresent()) {
        most = Math.max(most, apart(own.imaginary().orElseThrow(), other.imaginary().get()));
      }
    }
    return most;
  }

  private static double apart(Estimate own, Estimate other) {
    return (Math.abs(own.value()[0] - other.value()[0]) - 5 * own.error()[0])
        / (1 + Math.abs(other.value()[0]));
  }

  private static void assertSolves(String method, int from, int to) {
    boolean sampled = !method.equals("gpe") && !method.equals("bdg");
    boolean exact = method.equals("twa") || method.equals("positive-p");
    int discerned = 0;
    for (int seed = from; seed < to; seed++) {
      Twins twins =
          method.equals("twa")
              ? Twins.draw(seed, QUADRATIC, "c c' a")
              : Twins.draw(seed, exact ? FOKKER_PLANCK : GENERAL, "c c' c*c c'*c a*c a'*c c'*a");
      String fine = "steps = 40, scheme = fourth";
      Results expected =
          method.equals("positive-p")
              ? run(twins.separate, "master-equation", "tolerance = 1e-3", 1)
              : run(twins.separate, method.equals("gpe") ? "gpe" : "bdg", fine, 1);
      Results found = run(twins.single, method, sampled ? "steps = 16" : fine, 1 << 12);
      double tolerance = sampled ? 3e-3 : 1e-6;
      assertThat(apart(found, expected)).as(twins.single).isLessThan(tolerance);
      discerned += sampled && apart(found, run(twins.separate, "gpe", fine, 1)) < tolerance ? 0 : 1;
    }
    assertThat(discerned)
        .as("models in which the mean field would fail")
        .isGreaterThan((to - from) / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gpe", "bdg", "twa"})
  void aMethodSolvesARandomModel(String method) {
    assertSolves(method, 0, 1);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"gpe", "bdg", "twa"})
  void aMethodSolvesRandomModels(String method) {
    assertSolves(method, 1, 4);
  }

  @Tag("slow")
  @Test
  void sampledFluctuationsShareTheModesNoise() {
    assertSolves("stochastic-bogoliubov", 1, 3);
  }

  @Tag("slow")
  @Test
  void positivePAgreesWithTheMasterEquation() {
    assertSolves("positive-p", 1, 4);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "gpe, strang, 2",
    "gpe, second, 2",
    "gpe, fourth, 4",
    "gpe, sixth, 6",
    "bdg, second, 2",
    "bdg, fourth, 4"
  })
  void aStepperKeepsItsOrder(String method, String scheme, int order) {
    Twins twins = Twins.draw(3, FOKKER_PLANCK, "c");
    Results exact = run(twins.separate, method, "steps = 32, scheme = sixth", 1);
    double coarse = apart(run(twins.single, method, "steps = 2, scheme = " + scheme, 1), exact);
    double fine = apart(run(twins.single, method, "steps = 4, scheme = " + scheme, 1), exact);
    assertThat(coarse / fine).isGreaterThan(0.7 * Math.pow(2, order));
  }

  /** The numbers are those of SciPy's DOP853 on the same lattice, with a tolerance of 1e-11. */
  @Test
  void spinOrbitCouplingInACavity() {
    Results results =
        Runs.of(
            """
            method = gpe, grid { points = 16, length = "2*pi" }, gas.coupling = 0.01
            components { a.initial.field = "3 + cos(x)", b.initial.field = "exp(i*x)" }
            components.c { single-mode = true, potential = 1.5, loss.one-body = 0.6 }
            hamiltonian = [
              "0.7*kx*(a'*b + b'*a)", "-0.4*(1 + 0.5*cos(x))*a'*shift(a, 1) + h.c."
              "0.1*cos(x)*a'*b*c' + h.c.", "0.02*cos(x)^2*n(a)*n(c)", "0.05*sin(x)*n(b)*(c + c')"
            ]
            time { end = 2, samples = 1, steps = 60, scheme = fourth }
            observables = [c.number, b.number]
            """);
    assertThat(Runs.last(series(results, "c.number"))[0]).isCloseTo(0.69652177, within(1e-6));
    assertThat(Runs.last(series(results, "b.number"))[0]).isCloseTo(3.89594405, within(1e-6));
  }

  /** Two sites, whose few quanta the master equation holds. */
  private static final String DIMER =
      """
      grid { points = 2, length = 0.8 }, gas.dispersion = 0
      components.a { initial.field = "0.7 + i*x" }
      components.c { single-mode = true, potential = 0.9, initial.field = "0.3 + 0.4*i" }
      measure { light = "mean(c)", atoms = "mean(sum((1 + x)*n(a)))", link = "covariance(c, sum(a))" }
      """;

  /** The atoms hop as a shift or a wavenumber says, and the mode meets their density. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"-(1 + x)*exp(0.4*i)*a'*shift(a, 1) + h.c.", "0.03*kx^2*(1 + t)*a'*a"})
  void aModeStandsBesideHopping(String hopping) {
    String model =
        DIMER
            + "gas.coupling = 0.05, hamiltonian = [\"%s\",".formatted(hopping)
            + " \"(0.3 + 2*x)*n(a)*(c + c')\", \"(0.4 - x)*n(a)*n(c)\"]\n";
    Results exact = run(model, "master-equation", "tolerance = 1e-4", 1);
    assertThat(apart(run(model, "positive-p", "steps = 16", 1 << 15), exact)).isLessThan(1e-3);
    assertThat(apart(run(model, "gpe", "steps = 16", 1), exact)).isGreaterThan(5e-3);
  }

  /**
   * Wigner's equations are exact for a linear jump. Its gain would show any noise that is amiss.
   */
  @Tag("slow")
  @Test
  void twaSharesAJumpsNoiseBetweenFieldAndMode() {
    String model =
        DIMER + "dissipation = [{ operator = \"a + (1 + 2*i*x)*c + 0.4*c'\", rate = 1.5 }]\n";
    Results exact = run(model, "master-equation", "tolerance = 1e-4", 1);
    assertThat(apart(run(model, "twa", "steps = 16", 1 << 16), exact)).isLessThan(1e-3);
  }

  /**
   * Under L = c†a, the number in the mode grows at Γ (n(c) + 1) N. The same gas with a component
   * for each site has no noise that joins a field to a mode.
   */
  @Tag("slow")
  @Test
  void twaTakesANonlinearJumpAsItsTwinDoes() {
    String common =
        """
        method = twa, time { end = 1, steps = 40, samples = 1 }, observables = []
        ensemble { trajectories = 65536, seed = 1 }
        """;
    Results single =
        Runs.of(
            common
                + """
                grid { points = 2, length = 0.8 }, gas.dispersion = 0
                components { a.initial.density = 15, c { single-mode = true, initial.density = 4 } }
                dissipation = [{ operator = "c'*a", rate = "0.1 + 0.1*x" }]
                measure { mean = "mean(n(c))", noise = "variance(n(c))", light = "re(mean(c))" }
                """);
    Results twin =
        Runs.of(
            common
                + """
                grid { points = 1, length = 1 }
                components { p.initial.density = 6, q.initial.density = 6, c.initial.density = 4 }
                dissipation = [{ operator = "c'*p", rate = 0.06 }, { operator = "c'*q", rate = 0.1 }]
                measure { mean = "mean(n(c))", noise = "variance(sum(n(c)))", light = "re(mean(c))" }
                """);
    for (Series series : twin.series()) {
      Estimate expected = series.frames().get(1).real();
      double found = Runs.last(series(single, series.name()))[0];
      assertThat(found).isCloseTo(expected.value()[0], within(7 * expected.error()[0]));
      assertThat(expected.error()[0]).isLessThan(0.01 * found);
    }
  }

  /**
   * A gas that is uniform along y drives the mode as a line does, on the kernel of large fields.
   */
  @Tag("slow")
  @Test
  void aLargeFieldGivesWhatItsLineDoes() {
    String text =
        """
        method = gpe, grid { points = %s, length = "2*pi" }, observables = [c.number]
        components.a.initial { density = "1 + 0.1*cos(x)", particles = 1000 }
        components.c { single-mode = true, potential = 2, loss.one-body = 1 }
        hamiltonian = ["0.03*cos(x)*n(a)*(c + c')", "-0.001*cos(x)^2*n(a)*n(c)"]
        time { end = 1, steps = 10, scheme = second, samples = 1 }
        """;
    String plane = text.formatted("[32, 1024]");
    assertThat(StageEquations.suitsSingleField(Scenarios.read(plane).problem())).isTrue();
    double line = Runs.last(Runs.of(text.formatted(32)).series().get(0))[0];
    assertThat(line).isGreaterThan(1);
    assertThat(Runs.last(Runs.of(plane).series().get(0))[0]).isCloseTo(line, within(1e-10));
  }

  private static double first(Results results, String name) {
    return series(results, name).frames().get(0).real().value()[0];
  }

  private static Series series(Results results, String name) {
    return results.series().stream().filter(s -> s.name().equals(name)).findFirst().orElseThrow();
  }

  private static final String CAVITY =
      """
      grid { points = 16, length = "2*pi" }, time { end = 0.1, steps = 10, samples = 1 }
      components { c { single-mode = true, potential = 2 }, a {} }
      initial { ground-state { fluctuations = %s }, particles = 1000 }
      hamiltonian = ["%s*cos(x)*n(a)*(c + c')"], observables = [number, c.number]
      """;

  /**
   * The cavity and the wave cos(x) are oscillators of frequencies 2 and 1/2, joined by g (c + c†)(b
   * + b†) with g² = η²N/2. The lower mode softens at η²N = 1/2.
   */
  @Test
  void belowThresholdTheCavityAndOneWaveAreTwoOscillators() {
    double mixing = 4 * 0.02 * 0.02 * 1000 / 2;
    double root = Math.sqrt(3.75 * 3.75 + 4 * mixing);
    double[] omega = {Math.sqrt((4.25 - root) / 2), Math.sqrt((4.25 + root) / 2)};
    double[] share = {(1 - 3.75 / root) / 2, (1 + 3.75 / root) / 2};
    double photons = -0.5;
    for (int k = 0; k < 2; k++) {
      photons += share[k] * (2 / omega[k] + omega[k] / 2) / 4;
    }
    Results soft =
        Scenarios.run(CAVITY.formatted("coherent", 0.02) + "method = gpe, excitations.count = 1");
    assertThat(first(soft, "excitations")).isCloseTo(omega[0], within(1e-7));
    assertThat(first(soft, "c.number")).isZero();
    assertThat(first(soft, "number")).isCloseTo(1000, within(1e-9));
    assertThat(soft.warnings()).isEmpty();
    Results vacuum = Runs.of(CAVITY.formatted("bogoliubov", 0.02) + "method = bdg");
    assertThat(first(vacuum, "c.number")).isCloseTo(photons, within(1e-7));
    assertThat(Runs.last(series(vacuum, "c.number"))[0]).isCloseTo(photons, within(1e-5));
  }

  /** In a stationary state c = -η Σ cos(x) n/ω. */
  @Test
  void aboveThresholdTheGroundStateIsOrganisedAndStays() {
    Results results =
        Runs.of(
            CAVITY.formatted("coherent", 0.03)
                + "method = gpe, measure.order = \"mean(sum(cos(x)*n(a)))\"");
    double photons = Math.pow(0.03 * first(results, "order") / 2, 2);
    assertThat(photons).isGreaterThan(50);
    assertThat(first(results, "c.number")).isCloseTo(photons, within(1e-6));
    assertThat(Runs.last(series(results, "c.number"))[0]).isCloseTo(photons, within(1e-2));
  }

  /** One atom's states are the mode and k = 0, joined by g √volume. */
  @Test
  void aModeThatTakesAtomsSharesTheirTotal() {
    Results results =
        Runs.of(
            """
            method = gpe, grid { points = 8, length = 4 }, time { end = 0.1, steps = 10, samples = 1 }
            components { a {}, dot { single-mode = true, potential = 1.5 }, c { single-mode = true, potential = 1 } }
            initial { ground-state {}, particles = 100 }, observables = [number, dot.number, c.number]
            hamiltonian = ["0.5*dot'*a + h.c.", "3*(c + c')"]
            """);
    assertThat(first(results, "dot.number")).isCloseTo(20, within(1e-6));
    assertThat(first(results, "number")).isCloseTo(80, within(1e-6));
    assertThat(first(results, "c.number")).isCloseTo(9, within(1e-6));
  }

  @Test
  void thermalAndNumberStatesNeedNoField() {
    Results results =
        Runs.of(
            """
            method = positive-p, grid { points = 3, length = 7 }, ensemble { trajectories = 4000, seed = 1 }
            time { end = 1, steps = 4, samples = 1, reference = 0 }, observables = []
            components.c { single-mode = true, potential = 1, loss.one-body = 0.4, initial.thermal.temperature = 2 }
            components.d { single-mode = true, initial.fock = 3 }
            measure { memory = "re(mean(earlier(c')*c))", pairs = "mean(n(d)^2)" }
            """);
    double[] expected = {Math.cos(1) * Math.exp(-0.2) / Math.expm1(0.5), 6};
    for (int i = 0; i < 2; i++) {
      List<Frame> frames = results.series().get(i).frames();
      Estimate last = frames.get(frames.size() - 1).real();
      assertThat(last.value()[0]).isCloseTo(expected[i], within(5 * last.error()[0]));
      assertThat(last.error()[0]).isLessThan(0.03 * expected[i]);
    }
  }

  /** Gain meets loss at n = ns (P - 1), whatever the grid, and the gas's own terms pass it by. */
  @Test
  void aLaserModeSaturatesBesideARotatingGas() {
    Results results =
        Runs.of(
            """
            method = gpe, grid { points = [4, 4], length = 3 }, time { end = 30, steps = 300, samples = 1 }
            gas { potential = 5, loss.one-body = 0.1, nonlocal-coupling = 0.1, rotation = 0.2 }
            components { a.initial.density = 1, c { single-mode = true, loss.one-body = 1, initial.density = 3 } }
            dissipation = [{ operator = "c'", rate = "3/(1 + n(c)/20)" }]
            observables = [], measure.light = "average(c)"
            """);
    Frame last = results.series().get(0).frames().get(1);
    assertThat(last.real().value()[0]).isCloseTo(Math.sqrt(40), within(1e-2));
    assertThat(last.imaginary().orElseThrow().value()[0]).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          hamiltonian = ["x*n(c)"] | hamiltonian[1] | counts once
          hamiltonian = ["c'*shift(a, 1) + h.c."] | hamiltonian[1] | neither sites nor momenta
          hamiltonian = ["sqrt(n(c))*n(a)"] | hamiltonian[1] | no polynomial
          dissipation = [{ operator = a, rate = "n(c)" }] | dissipation[1] | joins fields to single modes
          observables = [c.density] | observables | no meaning for a single mode
          components.c.initial.file = absent.csv | components.c.initial.file | no meaning for a single mode
          components.c.initial.thermal.temperature = 1 | components.c.initial.thermal.chemical-potential | below the mode's energy
          """)
  void whatAModeCannotHaveIsRefused(String line, String key, String message) {
    String text =
        """
        method = twa, grid { points = 4, length = 4 }, time { end = 1, steps = 4, samples = 1 }
        components { a.initial.density = 1, c.single-mode = true }, ensemble.trajectories = 8
        """
            + (line.startsWith("observables") ? "" : "observables = [number]\n")
            + line;
    assertThat(Scenarios.onlyMistake(() -> Scenarios.read(text)).toString()).contains(key, message);
  }
}
