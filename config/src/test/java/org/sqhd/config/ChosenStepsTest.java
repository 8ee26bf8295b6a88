package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.accuracy.step.Trial;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Simulation;

class ChosenStepsTest {
  /** A coherent state of the oscillator: the density is exp(-(x - 2 cos t)²)/√π. */
  private static final String SWING =
      """
      method = gpe, grid { points = 64, length = 16 }, gas { coupling = 0, potential = "x^2/2" }
      initial { density = "exp(-(x - 2)^2)", particles = 1 }, observables = [density]
      """;

  /** A soliton of third order, which is back at its start at t = π/2. */
  private static final String SOLITON =
      """
      method = gpe, grid { points = 256, length = 20 }, gas.coupling = -1, observables = [density]
      initial.density = "9*sech(x)^2", time { end = "pi/2", samples = 2 }
      """;

  private static Simulation prepared(String text) {
    return Simulations.prepare(Scenarios.read(text).problem());
  }

  private static Results run(Simulation simulation) {
    return Trial.of(simulation, share -> {}).results();
  }

  private static double swingError(Simulation simulation) {
    Series density = run(simulation).series().get(0);
    double[] x = density.axes().get(0).values();
    double error = 0;
    for (Frame frame : density.frames()) {
      for (int i = 0; i < x.length; i++) {
        double exact = Math.exp(-Math.pow(x[i] - 2 * Math.cos(frame.time()), 2));
        error = Math.max(error, Math.abs(frame.real().value()[i] * Math.sqrt(Math.PI) - exact));
      }
    }
    return error;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4, 1e-6})
  void theToleranceIsMetWithFewStepsToSpare(double tolerance) {
    Simulation chosen =
        prepared(SWING + "time { end = 8, samples = 4, tolerance = " + tolerance + " }");
    int steps = chosen.problem().time().steps();
    assertThat(swingError(chosen)).isLessThan(tolerance);
    assertThat(chosen.warnings()).isEmpty();
    assertThat(
            swingError(
                prepared(SWING + "time { end = 8, samples = 4, steps = " + steps / 12 * 4 + " }")))
        .isGreaterThan(tolerance);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2/(0.002*sqrt(2*pi))*exp(-(t - 0.5)^2/(2*0.002^2))",
        "2/0.015*step(t - 0.5)*step(0.515 - t)",
        "2/(pi/4 - 0.5)*step(t - 0.5)*step(pi/4 - t)"
      })
  void aPulseGivesItsWholeKick(String force) {
    Simulation simulation =
        prepared(
            """
            method = gpe, grid { points = 64, length = 20 }, gas { coupling = 0, potential = "-x*%s" }
            initial { density = "exp(-x^2/2)", particles = 1 }, time { end = 1, samples = 1 }, observables = [current]
            """
                .formatted(force));
    Results results = run(simulation);
    double[] current = results.series().get(0).frames().get(1).real().value();
    assertThat(simulation.problem().lattice().integrate(current)).isCloseTo(2, within(2e-4));
    assertThat(simulation.problem().time().steps()).isLessThan(5000);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  @Tag("slow")
  void aPulseThatNoStepsResolveIsRefused() {
    String text = SWING.replace("x^2/2", "1e14*x*exp(-((t - 0.3)/1e-14)^2)") + "time.end = 1";
    assertThatThrownBy(() -> prepared(text))
        .isInstanceOf(ObjectionException.class)
        .hasMessageContaining("pulse needs a stage of its own in time.stages");
  }

  @Test
  void anObservableThatIsZeroAsksForNoSteps() {
    String still =
        SWING.replace("(x - 2)", "x").replace("[density]", "[density, current, velocity, g2-same]");
    Simulation simulation = prepared(still + "time.end = 2");
    assertThat(simulation.problem().time().subSteps()).isLessThan(1000);
    assertThat(simulation.warnings()).isEmpty();
  }

  @Test
  @Tag("slow")
  void chaosIsSaidAndEndsTheTrials() {
    Simulation simulation =
        prepared(
            """
            method = gpe, grid { points = 4, length = 4, kinetic = lattice }, gas.coupling = -3, observables = [density]
            initial { density = "1 + 0.3*sin(x)", phase = "x^2" }, time { end = 400, samples = 1 }
            """);
    assertThat(simulation.warnings())
        .anyMatch(warning -> warning.message().contains("time.tolerance"));
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void everyMethodChoosesStepsThatItsStepCheckBearsOut(Method method) {
    Simulation simulation =
        prepared(
            """
            method = %s, grid { points = 8, length = 8, kinetic = %s }, gas.coupling = 0.05, %s
            initial.density = "%s*(1 + 0.2*cos(pi*x/4))", observables = [density]
            time { end = 1, samples = 2, check-step = true }, ensemble { trajectories = 512, seed = 1 }
            """
                .formatted(
                    method.key(),
                    method == Method.MPS ? "lattice" : "spectral",
                    method.key().equals("spgpe")
                        ? "reservoir { temperature = 1, chemical-potential = 1, damping = 0.1 }"
                        : "name = x",
                    method == Method.MPS ? 0.1 : method == Method.MASTER_EQUATION ? 0.01 : 20));
    Series density = run(simulation).series().get(0);
    Frame last = density.frames().get(2);
    double size = Arrays.stream(last.real().value()).max().orElseThrow();
    assertThat(Arrays.stream(last.stepError().orElseThrow()).max().orElseThrow())
        .isLessThan(Math.max(1e-4 * size, density.largestError() / 3));
    assertThat(simulation.problem().time().steps()).isLessThan(400);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time.end = 2",
        "time.stages = [{ duration = 1 }, { duration = 1, steps = 700 }, { duration = 2, samples ="
            + " 3 }]"
      })
  void theScenarioThatIsWrittenRepeatsTheChoice(String time) {
    Scenario asked =
        Scenarios.read(
            Scenarios.edited(
                "gpe",
                "euler",
                "time { end = 1, steps = 20, samples = 4 }",
                time + ", time.tolerance = 1e-9"));
    Problem settled = Simulations.prepare(asked.problem()).problem();
    Scenario written = asked.withStepsOf(settled);
    Scenario again = Scenarios.read(written.text());
    assertThat(settled.time().stage(0).steps()).isGreaterThan(10);
    assertThat(again.problem().time()).isEqualTo(settled.time());
    assertThat(again.fingerprint())
        .isEqualTo(written.fingerprint())
        .isNotEqualTo(asked.fingerprint());
  }

  @Test
  void theChoiceShowsProgressCanBeStoppedAndIsKept() {
    Problem problem = Scenarios.read(SWING + "time.end = 8").problem();
    Map<String, SavedState> kept = new HashMap<>();
    class Watch implements Preparation {
      boolean stop;

      @Override
      public void progress(String activity, double share) {
        if (stop) {
          throw new IllegalStateException(activity);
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
    Watch stopping = new Watch();
    stopping.stop = true;
    assertThatThrownBy(() -> Simulations.prepare(problem, stopping))
        .hasMessageContaining("choosing the steps");
    TimeGrid chosen = Simulations.prepare(problem, new Watch()).problem().time();
    assertThat(Simulations.prepare(problem, stopping).problem().time()).isEqualTo(chosen);
  }

  @Test
  void theStepWarningGoesByTheErrorAndNotByTheRule() {
    String fine = SOLITON.replace("256", "512").replace("length = 20", "length = 14");
    Simulation coarse = prepared(SOLITON + "time.steps = 400");
    double[] end = run(coarse).series().get(0).frames().get(1).real().value();
    double[] exact =
        run(prepared(SOLITON + "time.steps = 6400")).series().get(0).frames().get(1).real().value();
    double error =
        IntStream.range(0, end.length)
                .mapToDouble(i -> Math.abs(end[i] - exact[i]))
                .max()
                .orElseThrow()
            / Arrays.stream(exact).max().orElseThrow();
    assertThat(coarse.problem().time().estimate().orElseThrow().error())
        .isBetween(error / 2, error * 2);
    assertThat(coarse.warnings())
        .anyMatch(warning -> warning.message().contains("estimated error"));
    Simulation accurate = prepared(fine + "time.steps = 3000");
    assertThat(accurate.problem().time().estimate()).isPresent();
    assertThat(accurate.warnings()).noneMatch(warning -> warning.topic().equals("step"));
  }
}
