package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.accuracy.step.Trial;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.Stepper;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Snapshot;

/** What is said of steps, what is kept of them, and what their trials cost. */
class StepReviewTest {
  /** A coherent state of the oscillator: ⟨x⟩ = 2 cos t. */
  private static final String SWING =
      """
      grid { points = 32, length = 14 }, gas { coupling = 0, potential = "x^2/2" }
      initial { density = "exp(-(x - 2)^2)", particles = 1000 }, observables = []
      measure.centre = "mean(sum(x*n(psi)))/1000"
      """;

  /** Keeps what a checkpoint would, and lists the trials. */
  private static final class Folder implements Preparation {
    final Map<String, SavedState> kept = new HashMap<>();
    final Set<String> trials = new LinkedHashSet<>();

    Simulation prepare(String text) {
      trials.clear();
      return Simulations.prepare(Scenarios.read(text).problem(), this);
    }

    @Override
    public void progress(String activity, double share) {
      if (activity.contains("trial")) {
        trials.add(activity);
      }
    }

    @Override
    public Optional<SavedState> recall(String name) {
      return Optional.ofNullable(kept.get(name));
    }

    @Override
    public void keep(String name, SavedState state) {
      kept.put(name, state);
    }
  }

  private static List<String> stepWarnings(List<Warning> all) {
    return all.stream().filter(w -> w.topic().startsWith("step")).map(Warning::message).toList();
  }

  private static List<Snapshot> samples(Simulation simulation) {
    Evolution run = ((SequentialSimulation) simulation).start(Optional.empty(), Runnable::run, 1);
    List<Snapshot> samples = new ArrayList<>();
    while (samples.size() <= simulation.problem().time().samples()) {
      if (run.advance() instanceof Evolution.Sampled sampled) {
        samples.add(sampled.snapshot());
      }
    }
    return samples;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "gas.loss.one-body = 0.1"})
  void anEnsembleThatOutgrowsItsStepsSaysSo(String noise) {
    String text =
        SWING
            + noise
            + "\nmethod = twa, time { end = 8, samples = 4, scheme = second, tolerance = 1e-6 }\n";
    Folder folder = new Folder();
    Simulation first = folder.prepare(text + "ensemble { trajectories = 100, seed = 1 }");
    assertThat(stepWarnings(first.warnings())).isEmpty();
    assertThat(
            stepWarnings(
                folder.prepare(text + "ensemble { trajectories = 300, seed = 1 }").warnings()))
        .isEmpty();

    String many = text + "ensemble { trajectories = 1000000, seed = 1 }";
    Simulation extended = folder.prepare(many);
    assertThat(extended.problem().time()).isEqualTo(first.problem().time());
    assertThat(stepWarnings(extended.warnings()))
        .singleElement()
        .asString()
        .contains("sampling error", "new run");
    assertThat(folder.prepare(many).warnings()).isEqualTo(extended.warnings());
    assertThat(folder.trials).isEmpty();
  }

  @Test
  void aLongRunMeasuresItsOwnErrorAgainstTheLastTrial() {
    String text =
        SWING.replace("32", "48")
            + "method = gpe, time { end = 40, samples = 4, scheme = second, tolerance = 2e-8 }";
    Folder folder = new Folder();
    Simulation simulation = folder.prepare(text);
    List<Snapshot> samples = samples(simulation);
    Results results = simulation.results(samples);
    double error =
        results.series().get(0).frames().stream()
            .mapToDouble(f -> Math.abs(f.real().value()[0] / 2 - Math.cos(f.time())))
            .max()
            .orElseThrow();
    assertThat(error).isLessThan(2e-8);
    assertThat(results.diagnostics().get("measured_step_error"))
        .isBetween(error / 1.5, error * 1.5);
    assertThat(stepWarnings(results.warnings())).isEmpty();

    Simulation resumed = folder.prepare(text);
    assertThat(folder.trials).isEmpty();
    assertThat(resumed.results(samples).diagnostics()).isEqualTo(results.diagnostics());
    List<Snapshot> coarse = samples(new Folder().prepare(text + "\ntime.steps = 400"));
    assertThat(stepWarnings(resumed.results(coarse).warnings())).hasSize(1);
  }

  @Test
  void theTrialThatStandsForTheRunHasItsBits() {
    String text = SWING.replace("[]", "[density]") + "method = gpe, time.end = 3";
    Folder folder = new Folder();
    List<Snapshot> reused = samples(folder.prepare(text));
    List<Snapshot> redone = samples(folder.prepare(text));
    for (int s = 0; s < reused.size(); s++) {
      assertThat(reused.get(s).moments()).isEqualTo(redone.get(s).moments());
    }
  }

  @Test
  void stepsKeptInTheFirstFormatAreStrangs() {
    Folder folder = new Folder();
    folder.keep(
        "steps-1", SavedState.of(ByteBuffer.allocate(14).putInt(250).putDouble(5e-5).array()));
    Stage stage = folder.prepare(SWING + "method = gpe, time.end = 3").problem().time().stage(0);
    assertThat(stage.steps()).isEqualTo(250);
    assertThat(stage.stepper()).isEqualTo(Stepper.STRANG);
  }

  @Test
  void aResonanceThatHalvingCannotSeeIsFound() {
    // The detuning turns by two circles in a step, and by one in half a step.
    String text =
        """
        grid { points = 1, length = 1 }, components { a.initial.density = 100, b {} }
        hamiltonian = ["2*pi*2000*n(b)", "a'*b + h.c."], observables = [a.number]
        time { end = 1, steps = 1000, check-step = true }, ensemble { trajectories = 1000, seed = 1 }
        """;
    for (String method : List.of("gpe", "bdg", "twa", "positive-p")) {
      assertThat(stepWarnings(new Folder().prepare(text + "method = " + method).warnings()))
          .as(method)
          .hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", steps = 1000, check-step = true"})
  void whatIsZeroBySymmetryRaisesNothing(String steps) {
    Results results =
        Scenarios.run(
            """
            method = gpe, grid { points = 64, length = 16 }, gas { coupling = 1, potential = "x^2" }
            initial.density = "3*exp(-x^2)", observables = [phase, g2-same], time { end = 2%s }
            measure.odd = "mean(sum(sin(pi*x/8)*n(psi)))"
            """
                .formatted(steps));
    assertThat(stepWarnings(results.warnings())).isEmpty();
  }

  @Test
  void aDetuningThatNothingElseFeelsCostsNothing() {
    String rabi =
        """
        method = gpe, grid { points = 32, length = 14 }, gas { coupling = 0, potential = "x^2/2" }
        components { a.initial.density = "exp(-(x - 1)^2)", b {} }, observables = [a.density, b.density]
        hamiltonian = ["%s*n(b)", "10*a'*b + h.c."], time.end = 1
        """;
    assertThat(new Folder().prepare(rabi.formatted("1e5")).problem().time().subSteps())
        .isLessThan(2 * new Folder().prepare(rabi.formatted("1e2")).problem().time().subSteps());
  }

  @Test
  void dephasingIsAsFastAsItsRateWhateverTheDensity() {
    String text =
        """
        method = twa, grid { points = 8, length = 8 }, gas.coupling = 0, initial.density = 1e5
        dissipation = [{ operator = "n(psi)", rate = 1 }], observables = [density, g1-origin]
        time { end = 1, samples = 2 }, ensemble { trajectories = 1000, seed = 1 }
        """;
    assertThat(new Folder().prepare(text).problem().time().steps()).isLessThan(200);
    assertThat(stepWarnings(new Folder().prepare(text + "time.steps = 400").warnings())).isEmpty();
  }

  @Test
  void aBreakdownEndsTheTrials() {
    Folder folder = new Folder();
    Simulation simulation =
        folder.prepare(
            """
            method = positive-p, grid { points = 16, length = 8 }, gas.coupling = 1
            initial.density = 3, time.end = 100, ensemble { trajectories = 64, seed = 1 }
            """);
    assertThat(folder.trials).hasSizeLessThan(5);
    assertThat(Trial.of(simulation, share -> {}).brokeDown()).isTrue();
  }

  @Test
  void theReviewOfAHugeEnsembleIsBounded() {
    Folder folder = new Folder();
    folder.prepare(
        """
        method = positive-p, grid { points = 300, length = 1 }, gas.coupling = 4.8
        initial { density = "(1 + exp(-x^2/1e-4))^2", particles = 50 }, observables = [g2-same]
        time { end = 0.001, steps = 300 }, ensemble { trajectories = 100000000, seed = 1 }
        """);
    assertThat(folder.trials).hasSizeBetween(1, 4);
  }

  @Test
  void anEndlessRunIsRefusedBeforeAnyTrial() {
    Folder folder = new Folder();
    assertThatThrownBy(() -> folder.prepare(SWING + "method = gpe, time.end = 1e12"))
        .isInstanceOf(ObjectionException.class)
        .hasMessageContaining("time.end");
    assertThat(folder.trials).isEmpty();
  }

  @Test
  void aLargeFieldWithShortStepsGoesWithoutTrials() {
    Folder folder = new Folder();
    Simulation simulation =
        folder.prepare(
            """
            method = gpe, grid { points = [512, 512], length = 64 }, initial.density = "exp(-x^2 - y^2)"
            gas { coupling = 20, potential = "x^2 + y^2" }, time { end = 0.6, steps = 600, samples = 1 }
            """);
    assertThat(folder.trials).isEmpty();
    assertThat(stepWarnings(simulation.warnings())).isEmpty();
  }
}
