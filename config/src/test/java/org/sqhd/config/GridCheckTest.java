package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.accuracy.step.Trial;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Snapshot;

class GridCheckTest {
  private static final String CHECKED =
      "\ntime.check-grid = true, ensemble { trajectories = 64, seed = 1 }";

  /** A free packet, whose density is exp(-x²/w²)/(w√π) with w² = 1/4 + 4t². */
  private static final String PACKET =
      """
      method = gpe, grid { points = %s, length = 12, boundary = %s }, gas.coupling = 0
      initial.density = "2/sqrt(pi)*exp(-4*x^2)", time { end = 0.4, steps = 2, samples = 2 }
      observables = [density, momentum, number]
      """;

  private static final String BUMP =
      """
      grid { points = %s, length = 8 }, gas.coupling = 0.02, time { end = 0.2, steps = 40, samples = 2 }
      initial.density = "50*(1 + 0.2*cos(pi*x/4))", method = %s, observables = [%s]
      """;

  private static Simulation prepared(String text) {
    return Simulations.prepare(Scenarios.read(text).problem());
  }

  private static Results run(String text) {
    return Trial.of(prepared(text), share -> {}).results();
  }

  private static Frame last(Results results, String name) {
    List<Frame> frames = results.find(name).orElseThrow().frames();
    return frames.get(frames.size() - 1);
  }

  private static List<String> topics(Results results) {
    return results.warnings().stream().map(Warning::topic).toList();
  }

  @ParameterizedTest
  @CsvSource({"24, periodic", "25, periodic", "23, walls", "'[24, 2]', periodic"})
  void itIsTheTrueErrorOfACoarseGrid(String points, String boundary) {
    Results results = run(PACKET.formatted(points, boundary) + CHECKED);
    double[] x = results.find("density").orElseThrow().axes().get(0).values();
    Frame density = last(results, "density");
    int stride = density.real().value().length / x.length;
    double width = Math.sqrt(0.25 + 4 * 0.16);
    for (int i = 0; i < x.length; i++) {
      double exact = Math.exp(-x[i] * x[i] / (width * width)) / (width * Math.sqrt(Math.PI));
      assertThat(density.gridError().orElseThrow()[i * stride])
          .isCloseTo(Math.abs(density.real().value()[i * stride] - exact), within(1e-7));
    }
    assertThat(results.diagnostics().get("grid_error_density")).isGreaterThan(1e-4);
    assertThat(topics(results).contains("grid-error"))
        .isEqualTo(results.diagnostics().get("grid_error_density") > 1e-3);
  }

  @Test
  void aFineGridHasNoneAndIsQuiet() {
    Results results =
        run(
            PACKET.formatted(64, "periodic").replace("number", "velocity, g2-same, energy")
                + CHECKED);
    assertThat(results.diagnostics().values()).hasSize(5).allMatch(error -> error < 1e-8);
    assertThat(results.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"periodic", "walls"})
  void bdgGivesTheChangeFromARunOnTheFinerGrid(String boundary) {
    String sides = "\ngrid.boundary = " + boundary;
    boolean walls = boundary.equals("walls");
    Frame coarse = last(run(BUMP.formatted(19, "bdg", "g2-same") + sides + CHECKED), "g2-same");
    double[] fine =
        last(run(BUMP.formatted(walls ? 39 : 38, "bdg", "g2-same") + sides), "g2-same")
            .real()
            .value();
    for (int i = 0; i < 19; i++) {
      assertThat(coarse.gridError().orElseThrow()[i])
          .isCloseTo(
              Math.abs(coarse.real().value()[i] - fine[2 * i + (walls ? 1 : 0)]), within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"positive-p", "lsqhd", "euler"})
  void theValuesAreThoseOfAnUncheckedRunAndNoiseIsNoGridError(String method) {
    String text = BUMP.formatted(16, method, "density") + CHECKED;
    Results checked = run(text);
    assertThat(last(checked, "density").real().value())
        .isEqualTo(last(run(text.replace("true", "false")), "density").real().value());
    assertThat(Arrays.stream(last(checked, "density").gridError().orElseThrow()))
        .allMatch(change -> change < 1e-3 + 10 * last(checked, "density").largestError());
    assertThat(checked.warnings()).isEmpty();
  }

  @Test
  void whatDependsOnTheCutoffGetsWordsAndNoNumber() {
    for (String text :
        List.of(
            BUMP.formatted(8, "twa", "density"),
            BUMP.formatted(8, "gpe", "density") + "grid.kinetic = lattice")) {
      Results results = run(text + CHECKED);
      assertThat(last(results, "density").gridError()).isEmpty();
      assertThat(topics(results)).contains("cutoff");
    }
    Results plane = run(BUMP.formatted("[4, 4]", "bdg", "g2-same, g2-origin") + CHECKED);
    assertThat(last(plane, "g2-same").gridError()).isEmpty();
    assertThat(
            Arrays.stream(last(plane, "g2-origin").gridError().orElseThrow()).filter(Double::isNaN))
        .hasSize(1);
    assertThat(plane.warnings()).anyMatch(warning -> warning.message().contains("g2(x,x)"));
  }

  @Test
  void anEvolutionThatIsSavedAfterEveryPieceGivesTheSameResultsAndWarnings() {
    SequentialSimulation simulation =
        (SequentialSimulation)
            prepared(
                """
                method = gpe, grid { points = 64, length = 20 }, gas { coupling = 0, potential = "-20*x*step(0.5 - t)*sin(4*pi*t)*5" }
                initial.density = "exp(-x^2/2)", time { end = 1, steps = 400, samples = 2 }, observables = [density]
                """
                    + CHECKED);
    List<Snapshot> samples = new ArrayList<>();
    Optional<SavedState> saved = Optional.empty();
    while (samples.size() < 3) {
      Evolution evolution = simulation.start(saved, Runnable::run, 1);
      if (evolution.advance() instanceof Evolution.Sampled sampled) {
        samples.add(sampled.snapshot());
      }
      saved = Optional.of(evolution.save().orElseThrow());
    }
    Results undisturbed = Trial.of(simulation, share -> {}).results();
    Results resumed = simulation.results(samples);
    assertThat(last(resumed, "density").gridError().orElseThrow())
        .isEqualTo(last(undisturbed, "density").gridError().orElseThrow());
    assertThat(resumed.warnings()).isEqualTo(undisturbed.warnings());
    assertThat(topics(resumed)).contains("grid");
  }

  @Test
  void theKeyEntersTheFingerprintOnlyWhenItIsOn() {
    String plain = Scenarios.read(Scenarios.BASE).fingerprint();
    assertThat(
            Scenarios.read(Scenarios.BASE + "time { check-grid = false, tolerance = 1e-3 }")
                .fingerprint())
        .isEqualTo(plain);
    assertThat(Scenarios.read(Scenarios.BASE + "time.check-grid = true").fingerprint())
        .isNotEqualTo(plain);
  }
}
