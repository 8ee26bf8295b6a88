package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.FieldMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Snapshot;

/** At 5 standard errors, the 200 sampled values have about 1 false alarm in 10,000 seeds. */
class TwoTimesTest {
  private static final String MODE =
      """
      grid { points = 1, length = 2 }
      initial.vacuum = true
      time { end = 2, steps = 100, samples = 4, reference = 1 }
      observables = []
      """;

  private static final String DRIVEN = MODE + "gas.coupling = 0, hamiltonian = [\"psi' + h.c.\"]\n";

  private static Series series(Results results, String name) {
    return results.find(name).orElseThrow();
  }

  private static void agrees(Frame frame, Complex expected) {
    List<Estimate> parts =
        Stream.concat(Stream.of(frame.real()), frame.imaginary().stream()).toList();
    for (int part = 0; part < parts.size(); part++) {
      double error = parts.get(part).error()[0];
      assertThat(error).isLessThan(0.025);
      assertThat(parts.get(part).value()[0])
          .as("t = %s", frame.time())
          .isCloseTo(
              part == 0 ? expected.getReal() : expected.getImaginary(), within(5 * error + 2e-4));
    }
  }

  /** ⟨A(t₀) B(t) C(t₀)⟩ = Tr B exp(L(t - t₀))[C ρ A]. The cell's volume is 2, so a = √2 ψ. */
  @ParameterizedTest
  @CsvSource({
    "positive-p, 1",
    "positive-p, 2",
    "positive-p, 3",
    "stochastic-bogoliubov, 4",
    "twa, 5",
    "twa, 6"
  })
  void randomModesObeyTheRegressionTheorem(String method, int seed) {
    Random random = new Random(1000003L * seed);
    double kerr = method.equals("positive-p") ? random.nextDouble(0.2, 0.5) : 0;
    OneMode mode =
        new OneMode(
            random.nextDouble(-1, 1),
            kerr,
            random.nextDouble(0.4, 0.7),
            random.nextDouble(0.1, 0.3),
            random.nextDouble(2, 3));
    String measures =
        method.equals("twa")
            ? "measure.x = \"covariance(earlier(sum(psi + psi')), sum(psi + psi'))/2\""
            : """
            measure.first = "2*mean(earlier(psi')*psi)"
            measure.pair = "mean(sum(psi)*earlier(sum(psi)))/2"
            measure.second = "4*mean(earlier(n(psi))*n(psi))"
            measure.then = "2*mean(earlier(n(psi)))"
            """;
    Results results =
        Scenarios.run(
            MODE
                + """
                method = %s
                gas { potential = %s, coupling = %s, loss.one-body = %s }
                hamiltonian = ["%s*psi'/sqrt(2) + %s/2*psi'^2 + h.c."]
                ensemble { trajectories = 8000, seed = %s }
                """
                    .formatted(
                        method,
                        mode.detuning(),
                        2 * kerr,
                        mode.loss(),
                        mode.drive(),
                        mode.pairs(),
                        seed)
                + measures);
    FieldMatrix<Complex> a = OneMode.A;
    FieldMatrix<Complex> x = a.add(a.transpose());
    FieldMatrix<Complex> rho = mode.evolved(OneMode.VACUUM, 1);
    for (Series series : results.series()) {
      assertThat(series.frames().times()).containsExactly(1, 1.5, 2);
      FieldMatrix<Complex> state =
          switch (series.name()) {
            case "first" -> rho.multiply(a.transpose());
            case "pair" -> a.multiply(rho);
            case "x" -> x.multiply(rho).subtract(rho.scalarMultiply(x.multiply(rho).getTrace()));
            default -> a.multiply(rho).multiply(a.transpose());
          };
      for (Frame frame : series.frames()) {
        state = frame.time() > 1 ? mode.evolved(state, 0.5) : state;
        agrees(
            frame,
            switch (series.name()) {
              case "first", "pair" -> a.multiply(state).getTrace();
              case "x" -> x.multiply(state).getTrace();
              case "second" -> OneMode.N.multiply(state).getTrace();
              default -> state.getTrace();
            });
      }
    }
  }

  private static final String TURNING =
      """
      method = gpe
      grid { points = 4, length = 2 }
      gas.coupling = 0.5
      initial.density = 3
      time { end = 2, steps = 8, samples = 4, reference = 0.5, check-step = true }
      measure {
        lag = "mean(earlier(psi')*shift(psi, 1))"
        shot = "average(arg(psi/earlier(psi)))"
        clock = "earlier(t*mean(sum(n(psi))))*t"
        change = "variance(sum(n(psi)) - earlier(sum(n(psi))))"
      }
      shots.old { of = "earlier(t*sum(n(psi)))", count = 1 }
      histogram.turn { of = "arg(sum(psi*earlier(psi')))", from = -3, to = 1, bins = 4 }
      """;

  /** ψ turns at gρ = 1.5. The evolution is saved and restored at every sample. */
  @Test
  void theMeanFieldKeepsItsEarlierValuesThroughACheckpoint() {
    SequentialSimulation run =
        (SequentialSimulation) Simulations.prepare(Scenarios.read(TURNING).problem());
    List<Snapshot> samples = new ArrayList<>();
    for (Optional<SavedState> saved = Optional.empty(); samples.size() < 5; ) {
      Evolution evolution = run.start(saved, Runnable::run, 1);
      samples.add(((Evolution.Sampled) evolution.advance()).snapshot());
      saved = evolution.save();
    }
    Results results = run.results(samples);
    assertThat(results.warnings()).isEmpty();
    assertThat(series(results, "density").frames()).hasSize(5);
    for (int i = 0; i < 4; i++) {
      double turn = -0.75 * i;
      agrees(
          series(results, "lag").frames().get(i),
          new Complex(3 * Math.cos(turn), 3 * Math.sin(turn)));
      agrees(series(results, "shot").frames().get(i), new Complex(turn));
      agrees(series(results, "clock").frames().get(i), new Complex(3 * (0.5 + 0.5 * i)));
      agrees(series(results, "change").frames().get(i), Complex.ZERO);
      agrees(series(results, "old").frames().get(i), new Complex(3));
    }
    assertThat(series(results, "turn").frames().get(3).real().value()).containsExactly(1, 0, 0, 0);
  }

  /** The number of a closed gas has the covariance N, and twa's four modes add 1 to that. */
  @ParameterizedTest
  @CsvSource({"3, true", "3000, false"})
  void twaSaysWhenItsOwnNoiseShowsInACovariance(double density, boolean warns) {
    Results results =
        Scenarios.run(
            """
            method = twa
            grid { points = 4, length = 2 }
            gas.coupling = 0
            initial.density = %s
            time { end = 1, steps = 4, samples = 4, reference = 0 }
            ensemble { trajectories = 256, seed = 1 }
            measure.memory = "covariance(earlier(sum(n(psi))), sum(n(psi)))"
            spectrum.noise { of = "n(psi)", ordering = symmetric }
            """
                .formatted(density));
    assertThat(
            results.warnings().stream()
                .anyMatch(
                    w ->
                        w.topic().equals("two-times")
                            && w.message().contains("memory")
                            && w.message().contains("noise may")))
        .isEqualTo(warns);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          twa        | measure.m = "mean(earlier(psi')*psi)"                 | or use positive-p
          positive-p | measure.m = "covariance(earlier(sum(psi)), sum(psi))" | or use twa
          bdg        | measure.m = "mean(earlier(psi')*psi)"                 | stochastic-bogoliubov
          twa        | spectrum.s.of = psi                                   | set ordering = symmetric
          positive-p | spectrum.s { of = psi, ordering = symmetric }         | or use twa
          gpe        | spectrum.s.of = psi                                   | one trajectory
          positive-p | spectrum.s { of = psi, from = 1 }                     | leaves 3 of the samples
          positive-p | spectrum.s.of = "earlier(psi)"                        | takes all times
          positive-p | spectrum.s.of = "x"                                   | holds no field
          """)
  void whatCannotBeGivenIsRefused(String method, String text, String advice) {
    assertThat(
            Scenarios.onlyMistake(() -> Scenarios.read(DRIVEN + "method = " + method + "\n" + text))
                .message())
        .contains(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          reference = 1 | reference = 0.7 | the nearest is at 0.5
          , reference = 1 | `` | set time.reference
          points = 1 | points = 4, boundary = walls | needs a periodic grid
          steps = 100, samples = 4 | steps = 9000, samples = 9000 | a spectrum of 9001 samples
          end = 2, steps = 100, samples = 4 | stages = [{ duration = 1 }, { duration = 2 }] | raise it to 1
          """)
  void timesAndGridsThatDoNotSuitAreRefused(String old, String text, String advice) {
    String outputs = "method = positive-p, spectrum.s.of = psi, measure.m = \"mean(earlier(psi))\"";
    assertThat(
            Scenarios.onlyMistake(
                    () ->
                        Scenarios.read(
                            DRIVEN.replace(old, text).replace("points = 1,", "points = 4096,")
                                + outputs))
                .message())
        .contains(advice);
  }
}
