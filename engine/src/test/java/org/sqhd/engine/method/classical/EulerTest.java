package org.sqhd.engine.method.classical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.UnaryFunction;
import org.sqhd.engine.formula.Variable;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Outcome;

class EulerTest {
  private static final double HBAR = 0.7;
  private static final double DENSITY = 2;
  private static final double RIPPLE = 1e-6;
  private static final double[] MASS = {1.5, 0.6, 1};
  private static final double[] COUPLING = {0.8, 2, 0.3};
  private static final double[] FORCE = {0, 3 * RIPPLE, -RIPPLE};
  private static final List<Stage> STAGES =
      List.of(new Stage(1, 20, 1, false), new Stage(0.5, 30, 2, false), new Stage(2, 20, 1, false));

  private static Problem sound(double[] couplings) {
    Problem plain =
        Case.ring(8, 2 * Math.PI)
            .method(Method.EULER)
            .units(HBAR, 5)
            .coupling(5)
            .state(x -> DENSITY + RIPPLE * Math.cos(x), x -> 0)
            .observe(Quantity.DENSITY, Quantity.ENERGY)
            .problem();
    Formula cosine = Formula.apply(UnaryFunction.COS, Variable.X);
    List<Model> models =
        IntStream.range(0, 3)
            .mapToObj(
                s ->
                    new ContactGas(HBAR, MASS[s], Formula.of(couplings[s]), cosine.times(FORCE[s]))
                        .model())
            .toList();
    return new Problem(
        Method.EULER,
        plain.lattice(),
        plain.model(),
        models,
        plain.initial(),
        new TimeGrid(STAGES, false),
        plain.ensemble(),
        plain.output(),
        plain.mps());
  }

  /** With δρ = a cos x and S = b cos x: a' = ρħb/m and ħb' = -ga - V. */
  @Test
  void soundFollowsEachStagesMassCouplingAndPotential() {
    Outcome run = Outcome.of(Simulations.prepare(sound(COUPLING)));
    int origin = 4;
    double a = RIPPLE;
    double b = 0;
    int sample = 0;
    for (int s = 0; s < 3; s++) {
      double omega = Math.sqrt(COUPLING[s] * DENSITY / MASS[s]);
      double impedance = DENSITY * HBAR / (MASS[s] * omega);
      double rest = -FORCE[s] / COUPLING[s];
      double angle = omega * STAGES.get(s).duration();
      double next = rest + (a - rest) * Math.cos(angle) + impedance * b * Math.sin(angle);
      b = b * Math.cos(angle) - (a - rest) / impedance * Math.sin(angle);
      a = next;
      sample += STAGES.get(s).samples();
      assertThat(run.frames("density").get(sample).real().value()[origin] - DENSITY)
          .isCloseTo(a, within(1e-4 * RIPPLE));
      assertThat(run.frames("energy").get(sample).real().value()[0])
          .isCloseTo(Math.PI * COUPLING[s] * DENSITY * DENSITY, within(1e-8));
    }
  }

  /** The front steepens, so the grid is doubled on the way and the run breaks down. */
  @Test
  void resumingAfterEveryPieceGivesTheSameBits() {
    Problem wave =
        Case.ring(64, 2 * Math.PI)
            .method(Method.EULER)
            .coupling(t -> 1 + t / 10)
            .state(x -> Math.pow(1 + 0.8 * Math.sin(x), 2), x -> -1.6 * Math.cos(x))
            .time(0.6, 12, 3)
            .observe(Quantity.DENSITY, Quantity.ENERGY)
            .problem();
    for (Problem problem : List.of(wave, sound(COUPLING))) {
      SequentialSimulation simulation = (SequentialSimulation) Simulations.prepare(problem);
      Evolution steady = simulation.start(Optional.empty(), Runnable::run, 1);
      Optional<SavedState> saved = Optional.empty();
      Evolution.Event event;
      do {
        Evolution resumed = simulation.start(saved, Runnable::run, 1);
        event = steady.advance();
        assertThat(resumed.advance()).usingRecursiveComparison().isEqualTo(event);
        saved = Optional.of(resumed.save().orElseThrow());
      } while (!(event instanceof Evolution.BrokeDown) && steady.progress() < 1);
      assertThat(event instanceof Evolution.BrokeDown).isEqualTo(problem.equals(wave));
    }
  }

  @Test
  void attractionInALaterStageIsRefused() {
    assertThat(Simulations.objections(sound(new double[] {1, 1, -1}), Long.MAX_VALUE))
        .singleElement()
        .satisfies(objection -> assertThat(objection.message()).contains("negative at t = 1.5"));
  }
}
