package org.sqhd.config;

import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stepper;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;

/** Hopping, and terms and loss in momentum, against answers that owe nothing to their flows. */
class HoppingTest {
  private static final double HBAR = 0.7;
  private static final double COUPLING = 0.3;
  private static final List<String> NAMES = List.of("a", "b");
  private static final List<Function<double[], Complex>> START =
      List.of(
          r -> new Complex(1 + 0.4 * r[0], 0.3 * r[1] + 0.2 * r[2]),
          r -> new Complex(0.5, 0.3 * r[0]));

  private static Complex shaken(double t) {
    return new Complex(0, sin(2 * t)).exp();
  }

  /** What a random model is evolved by. */
  enum Evolution {
    REAL,
    IMAGINARY,
    DAMPED,
    DAMPED_BY_A_RAMP,
    PROJECTED,
    ROTATING
  }

  /** A random model of two fields, as a scenario and as dense matrices. */
  private static final class Drawn {
    final Random random;
    final int dimensions;
    final boolean walls;
    final DenseField dense;
    final List<String> terms = new ArrayList<>();
    String keys = "";

    Drawn(int seed, Evolution evolution) {
      random = new Random(7919L * seed);
      boolean rotating = evolution == Evolution.ROTATING;
      dimensions = rotating ? 2 : 1 + seed % 3;
      walls = !rotating && seed % 2 == 1;
      int[][] grids = {{6}, {3, 4}, {2, 3, 2}};
      dense = new DenseField(rotating ? new int[] {3, 3} : grids[dimensions - 1], 1.3, walls);
      boolean free = evolution == Evolution.PROJECTED || random.nextBoolean();
      keys += free ? "" : "gas.dispersion = 0\n";
      for (int c = 0; c < 2 && free; c++) {
        dense.overModes(c, c, k -> new Complex(kinetic(k) / 2), t -> Complex.ONE);
      }
      int kind = random.nextInt(4);
      for (int i = 0; i < 2; i++) {
        hop(kind == 0, kind == 2, kind == 3);
      }
      if (random.nextBoolean()) {
        momentum(random.nextBoolean());
      }
      if (random.nextBoolean()) {
        terms.add("0.4*a'*b + 0.3*n(b) + h.c.");
        dense.hop(0, 1, new int[3], r -> new Complex(0.4), t -> Complex.ONE);
        dense.hop(1, 1, new int[3], r -> new Complex(0.3), t -> Complex.ONE);
      }
      if (random.nextBoolean()) {
        boolean driven = random.nextBoolean();
        String last = "k" + "xyz".charAt(dimensions - 1);
        keys += "components.a.loss.one-body = \"0.2*%s^2*%s\"\n".formatted(last, driven ? "t" : 1);
        dense.loss(0, k -> 0.2 * k[dimensions - 1] * k[dimensions - 1], t -> driven ? t : 1);
      }
    }

    static double kinetic(double[] k) {
      return HBAR * HBAR / 2 * (k[0] * k[0] + k[1] * k[1] + k[2] * k[2]);
    }

    /** A plain hop is real, within a field and along an axis, as standing waves can take it. */
    void hop(boolean plain, boolean varying, boolean driven) {
      int to = random.nextInt(2);
      int from = plain ? to : random.nextInt(2);
      int[] shift = random.ints(dimensions, plain ? 0 : -2, plain ? 1 : 3).toArray();
      shift[random.nextInt(dimensions)] = random.nextBoolean() ? 1 : -1;
      Complex size = new Complex(0.3 + 0.3 * random.nextDouble(), plain ? 0 : 0.25);
      terms.add(
          "(%s + %s*i)*%s*%s*%s'*shift(%s, %s) + h.c."
              .formatted(
                  size.getReal(),
                  size.getImaginary(),
                  varying ? "exp(0.4*i*x)" : 1,
                  driven ? "exp(i*sin(2*t))" : 1,
                  NAMES.get(to),
                  NAMES.get(from),
                  Arrays.stream(shift).mapToObj(String::valueOf).collect(Collectors.joining(","))));
      dense.hop(
          to,
          from,
          shift,
          r -> size.multiply(new Complex(0, varying ? 0.4 * r[0] : 0).exp()),
          t -> shaken(driven ? t : 0));
    }

    void momentum(boolean driven) {
      int from = random.nextInt(2);
      terms.add(
          "(0.2 + 0.1*i)*kx^%d*%s*a'*%s + h.c."
              .formatted(walls ? 2 : 1, driven ? "exp(i*sin(2*t))" : 1, NAMES.get(from)));
      dense.overModes(
          0,
          from,
          k -> new Complex(0.2, 0.1).multiply(walls ? k[0] * k[0] : k[0]),
          t -> shaken(driven ? t : 0));
    }

    String text() {
      return dense.grid()
          + keys
          + """
          gas.hbar = %s, gas.coupling = %s, observables = [a.density, b.density]
          components.a.initial.field = "1 + 0.4*x + i*(%s)"
          components.b.initial.field = "0.5 + 0.3*i*x"
          hamiltonian = [%s]
          """
              .formatted(
                  HBAR,
                  COUPLING,
                  List.of("0", "0.3*y", "0.3*y + 0.2*z").get(dimensions - 1),
                  terms.stream().map(t -> '"' + t + '"').collect(Collectors.joining(", ")));
    }
  }

  private static double error(String text, double[] exact) {
    List<Series> series = Runs.of(text).series();
    return Runs.distance(
        series.stream().flatMapToDouble(one -> Arrays.stream(Runs.last(one))).toArray(), exact);
  }

  private static void convergesAtItsOrder(int seed, Evolution evolution, Stepper... steppers) {
    Drawn model = new Drawn(seed, evolution);
    String bath =
        """
        method = spgpe, ensemble { trajectories = 16, seed = 1 }
        reservoir { temperature = 0, chemical-potential = 0, damping = %s }
        """;
    String text =
        model.text()
            + switch (evolution) {
              case REAL, IMAGINARY -> "method = gpe\n";
              case ROTATING -> "method = gpe, gas.rotation = 0.6\n";
              case DAMPED -> bath.formatted(0.2);
              case DAMPED_BY_A_RAMP -> bath.formatted("\"0.4*t\"");
              case PROJECTED -> bath.formatted(0.2) + "reservoir.cutoff = 0.9\n";
            };
    if (evolution == Evolution.PROJECTED) {
      model.dense.keep(k -> Drawn.kinetic(k) <= 0.9 ? 1 : 0);
    } else if (evolution == Evolution.ROTATING) {
      model.dense.rotate(0.6 * HBAR);
    }
    double[] exact =
        model.dense.densities(
            START,
            COUPLING,
            t ->
                (switch (evolution) {
                      case REAL, ROTATING -> Complex.I;
                      case IMAGINARY -> Complex.ONE;
                      case DAMPED, PROJECTED -> new Complex(0.2, 1);
                      case DAMPED_BY_A_RAMP -> new Complex(0.4 * t, 1);
                    })
                    .divide(-HBAR));
    for (Stepper stepper : steppers) {
      int steps = stepper.order() == 2 ? 60 : stepper.order() == 4 ? 6 : 2;
      String time =
          "time.stages = [{ duration = 1, samples = 2, steps = %d, scheme = %s, imaginary = %s }]";
      double[] errors =
          IntStream.of(steps, 2 * steps)
              .mapToObj(n -> time.formatted(n, stepper.key(), evolution == Evolution.IMAGINARY))
              .mapToDouble(stages -> error(text + stages, exact))
              .toArray();
      assertThat(errors[1])
          .as("%s, seed %d, after %s:%n%s", stepper, seed, errors[0], text)
          .isLessThan(stepper.order() == 2 ? 2e-3 : 1e-4)
          .isLessThan(1.5 * errors[0] / (1 << stepper.order()) + 2e-8);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aRandomModelConvergesAtFourthOrder(int seed) {
    convergesAtItsOrder(seed, Evolution.REAL, Stepper.FOURTH);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(Evolution.class)
  void randomModelsConvergeAtEachOrder(Evolution evolution) {
    boolean reversible = evolution == Evolution.REAL || evolution == Evolution.ROTATING;
    for (int seed = 5; seed < (evolution == Evolution.REAL ? 23 : 11); seed++) {
      convergesAtItsOrder(
          seed + 20 * Arrays.asList(Evolution.values()).indexOf(evolution),
          evolution,
          Arrays.copyOf(Stepper.values(), reversible ? 4 : 2));
    }
  }

  /** Without an interaction nothing is split, however fast the hopping. */
  @ParameterizedTest
  @CsvSource({"false, 0", "true, 0", "false, 0.4"})
  void hoppingAloneIsExactInOneStep(boolean walls, double flux) {
    DenseField dense = new DenseField(new int[] {6}, 1.3, walls);
    dense.hop(
        0, 1, new int[] {2}, r -> new Complex(0, flux * r[0]).exp().multiply(3), t -> Complex.ONE);
    dense.hop(0, 0, new int[] {1}, r -> new Complex(2), t -> Complex.ONE);
    String text =
        """
        method = gpe, gas.dispersion = 0, observables = [a.density, b.density]
        components { a.initial.field = "1 + 0.4*x", b.initial.field = "0.5 + 0.3*i*x" }
        hamiltonian = ["3*exp(%s*i*x)*a'*shift(b, 2) + 2*a'*shift(a, 1) + h.c."]
        time { end = 1, steps = 1, samples = 1 }
        """;
    double[] exact = dense.densities(START, 0, t -> new Complex(0, -1));
    assertThat(error(dense.grid() + text.formatted(flux), exact)).isLessThan(1e-7);
  }

  /**
   * Pairs are made in k and -k, which have unlike energies and losses. With m = ⟨a_k a_-k⟩,
   *
   * <pre>
   * dn_k/dt = -γ_k n_k - 2λ Im m,   dm/dt = -(i(ε_k + ε_-k) + (γ_k + γ_-k)/2) m - iλ(1 + n_k + n_-k).
   * </pre>
   */
  private static double squeezed(double k, boolean driven) {
    double[] n = new double[2];
    Complex m = Complex.ZERO;
    int steps = 200_000;
    for (int step = 0; step < steps; step++) {
      double ramp = driven ? 2.0 * (step + 0.5) / steps : 1;
      double[] loss = {ramp * (k + 1) * (k + 1) / 2, ramp * (1 - k) * (1 - k) / 2};
      Complex slope =
          m.multiply(new Complex(-(loss[0] + loss[1]) / 2, -(k * k - 2 * 0.6 * cos(0.8 * k))))
              .add(new Complex(0, -0.8 * (1 + n[0] + n[1])));
      for (int i = 0; i < 2; i++) {
        n[i] += (-loss[i] * n[i] - 2 * 0.8 * m.getImaginary()) / steps;
      }
      m = m.add(slope.divide(steps));
    }
    return n[0];
  }

  /** A sampled case fails by chance once in 10⁴ seeds. */
  private static void lossInMomentumHasItsNoise(String method, boolean driven, double room) {
    Results results =
        Runs.of(
            """
            method = %s, grid { points = 5, length = 4 }, components.psi {}
            gas.loss.one-body = "%s*(kx + 1)^2/2"
            hamiltonian = ["0.4*psi^2 - (0.3 + 0.2*i)*psi'*shift(psi, 1) + h.c."]
            time { end = 1, steps = 40, samples = 2, scheme = second }
            ensemble { trajectories = 20000, seed = 3 }
            observables = [momentum]
            """
                .formatted(method, driven ? "2*t" : 1));
    Estimate found = results.series().get(0).frames().get(2).real();
    for (int mode = 0; mode < 5; mode++) {
      double error = method.equals("bdg") ? 0 : 4.3 * found.error()[mode];
      assertThat(found.value()[mode])
          .isCloseTo(squeezed((mode - 2) * Math.PI / 2, driven), within(room + error));
      assertThat(error).isLessThan(0.04);
    }
  }

  @Test
  void theLinearTheoryHasTheNoiseOfALossInMomentum() {
    lossInMomentumHasItsNoise("bdg", false, 1e-3);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"bdg", "twa", "positive-p", "stochastic-bogoliubov"})
  void eachRepresentationHasTheNoiseOfALossInMomentum(String method) {
    lossInMomentumHasItsNoise(method, false, 1e-3);
    lossInMomentumHasItsNoise(method, true, 1e-3);
  }

  /** The factor 1 keeps the hopping from the modes, and the loss is alike in all of them. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "bdg, fourth, 1e-5",
    "bdg, second, 1e-2",
    "stochastic-bogoliubov, second, 1e-2",
    "positive-p, second, 1e-2"
  })
  void hoppingIsTheLatticesKineticEnergy(String method, String scheme, double room) {
    String gas =
        """
        method = %s, grid { points = 5, length = 3, boundary = walls, kinetic = lattice }
        gas.coupling = 0.1, initial.density = "8 + 3*x", observables = [density]
        time { end = 1, steps = 40, samples = 2, scheme = %s }
        ensemble { trajectories = 64, seed = 3 }
        """
            .formatted(method, scheme);
    for (String loss : List.of("0", "0.3")) {
      double[] known = Runs.last(Runs.of(gas + "gas.loss.one-body = " + loss).series().get(0));
      for (String one : List.of("1", "(cos(x*t)^2 + sin(x*t)^2)")) {
        String terms =
            """
            gas { dispersion = 4, loss.one-body = "%s + 0*kx" }
            hamiltonian = ["-2*%s*psi'*shift(psi, 1) + h.c."]
            """;
        if (method.equals("bdg") || loss.equals("0")) {
          assertThat(error(gas + terms.formatted(loss, one), known)).isLessThan(room);
        }
      }
    }
  }

  /**
   * Between two sites the share that stays is ⟨cos² ∫J dt/ħ⟩. Each case fails by chance once in 10⁵
   * seeds.
   */
  @ParameterizedTest
  @CsvSource({"'', 2", "'length = 0.1', 2", "'time = 0', 1"})
  void randomHoppingDephasesTwoSites(String kind, int power) {
    Results results =
        Runs.of(
            """
            method = gpe, grid { points = 2, length = 3, boundary = walls }, gas.hbar = 2
            gas.dispersion = 0, initial.density = "0.5 - x", observables = [density]
            random.J { mean = 3, deviation = 0.8, %s }
            hamiltonian = ["J*psi'*shift(psi, 1) + h.c."]
            time { end = 2, steps = 6, samples = 2 }
            ensemble { trajectories = 2000, seed = 5 }
            """
                .formatted(kind));
    Estimate found = results.series().get(0).frames().get(2).real();
    double stays = (1 + cos(6) * exp(-2 * 0.16 * Math.pow(2, power))) / 2;
    assertThat(found.error()[0]).isLessThan(0.01);
    assertThat(found.value()[0]).isCloseTo(stays, within(4.4 * found.error()[0]));
    assertThat(found.value()[0] + found.value()[1]).isCloseTo(1, within(1e-12));
  }

  /** A pulse of area π/2 turns the one mode that holds atoms into b, between two samples. */
  @Test
  void theChosenStepsSeeABriefPulseInMomentum() {
    Results results =
        Scenarios.run(
            """
            method = gpe, grid { points = 4, length = "2*pi" }, observables = [b.number]
            gas { hbar = 1e-34, dispersion = 0 }
            components { a.initial.field = "exp(i*x)", b {} }
            hamiltonian = ["1e-34*sqrt(pi)/0.02*exp(-((t - 0.37)/0.01)^2)*kx*a'*b + h.c."]
            time { end = 1, samples = 1 }
            """);
    assertThat(Runs.last(results.series().get(0))[0]).isCloseTo(2 * Math.PI, within(1e-4));
  }

  private static final String TWO =
      """
      method = twa, grid { points = 6, length = 6 }, observables = [a.density]
      components { a.initial.density = 1, b {} }
      time { end = 1, steps = 4, samples = 1 }
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          hamiltonian = ["x*kx*n(a)"]            | both position and kx at character 3
          hamiltonian = ["kx*n(a)^2"]            | found kx in a term that is not bilinear
          hamiltonian = ["kx*a*b + h.c."]        | found kx in a term that is not bilinear
          hamiltonian = ["kx*a'*shift(a, 1)"]    | found both shift(...) and kx
          hamiltonian = ["n(a)*shift(n(b), 1)"]  | tells components apart
          hamiltonian = ["x*n(a)*shift(n(a), 1)"]               | is not alike at all sites
          hamiltonian = ["t*n(a)*shift(n(a), 1)"]               | is not alike at all sites
          hamiltonian = ["step(x)*n(a)*shift(n(a), 1)"]         | is not alike at all sites
          hamiltonian = ["i*n(a)*shift(n(a), 1)"]               | give it a real coefficient
          hamiltonian = ["a'*shift(a', 1) + h.c."]              | neither a hop nor of two densities
          grid.boundary = walls, hamiltonian = ["(n(a) + n(b))*shift(n(a) + n(b), 2)"] | reaches one site
          hamiltonian = ["sqrt(shift(n(b), 1))"] | two densities at character 6
          hamiltonian = ["at(n(a), 0)"]          | it belongs in a measure
          gas.loss.one-body = "x^2*kx^2"         | both position and kx
          gas.loss.two-body = "kx^2"             | cannot depend on kx
          dissipation = [{ operator = "shift(a, 1)", rate = 1 }]               | acts at one site
          dissipation = [{ operator = "kx*a", rate = 1 }]                      | is loss.one-body
          random.J.deviation = 1, hamiltonian = ["a'*shift(J*a, 1) + h.c."]    | move it outside
          random.J.deviation = 1, hamiltonian = ["J*kx*n(a)"]                  | the random J and kx
          hamiltonian = ["a'*shift(b, 1)"]                      | lacks its adjoint b'*shift(a, -1)
          hamiltonian = ["x*a'*(shift(a, 1) + shift(a, -1))"]   | are not conjugates at x =
          hamiltonian = ["a'*shift(a, 1)", "a'*shift(a, -1)"]   | its adjoint is in hamiltonian[2]
          hamiltonian = ["kx*a'*b"]                             | end the term with + h.c.
          hamiltonian = ["n(a)/kx"]                             | at kx = 0; it must be finite
          gas.loss.one-body = kx                                | is negative
          grid.boundary = walls, hamiltonian = ["kx*n(a)"]      | differs at kx and -kx
          components.c.single-mode = true, hamiltonian = ["kx*a'*c + h.c."] | has a single mode
          random.J { deviation = 1, length = 1 }, hamiltonian = ["J*a'*(shift(a, 1) + shift(a, -1))"] | not Hermitian
          time.scheme = fourth, gas.loss.one-body = "kx^2"                  | twa's dissipation
          """)
  void aBadTermGetsOneMessage(String keys, String message) {
    assertThat(Scenarios.onlyMistake(() -> Scenarios.read(TWO + keys)).message()).contains(message);
  }

  @Test
  void aSumIsHermitianThoughItsDensityIsNot() {
    String terms = "hamiltonian = [\"i*a'*(shift(a, 2) - shift(a, -2))\", \"sin(kx)/kx*n(b)\"]";
    for (String boundary : List.of("periodic", "walls")) {
      Problem problem = Scenarios.read(TWO + terms + ", grid.boundary = " + boundary).problem();
      assertThat(Simulations.objections(problem, Long.MAX_VALUE)).isEmpty();
    }
  }

  /** γ/2 at the highest mode is 44, and may be at most 2 in a step. */
  @Test
  void stepsThatRunBackwardsMustResolveTheLoss() {
    String keys =
        TWO.replace("twa", "gpe") + "time.scheme = fourth, gas.loss.one-body = \"9*kx^2\"";
    assertThat(Scenarios.onlyMistake(() -> Scenarios.read(keys)).message())
        .contains("or at least 23 steps");
  }
}
