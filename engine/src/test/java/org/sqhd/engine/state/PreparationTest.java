package org.sqhd.engine.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sqhd.engine.state.Gases.HARMONIC;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.state.field.FieldAlgebra;

class PreparationTest {
  /** Stops after that many reports of progress, or while the search runs, after seven. */
  private static final class Interrupted implements Preparation {
    private final Map<String, SavedState> kept;
    private final int patience;
    private int reports;

    Interrupted(Map<String, SavedState> kept, int patience) {
      this.kept = kept;
      this.patience = patience;
    }

    @Override
    public void progress(String activity, double share) {
      assertThat(share).isBetween(0.0, 1.0);
      if (++reports > (activity.contains("ground state") ? 7 : patience)) {
        throw new CancellationException();
      }
    }

    @Override
    public boolean due() {
      return reports >= 7;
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

  /** An attractive Bogoliubov gas beside a thermal one, diagonalised and matrix-free. */
  @ParameterizedTest
  @ValueSource(ints = {1000, 0})
  void aStoppedPreparationGoesOnToTheSameBitsAndIsNotRepeated(int mostRows) {
    Model model = Gases.model(List.of(Gases.mutual(0.01)), -0.01, 0);
    Component thermal = model.component(1).withPotential(Formula.of("V", HARMONIC));
    Problem problem =
        Gases.problem(
                Gases.box(2, 8, 6),
                model.withComponents(List.of(model.component(0), thermal)),
                Gases.warm(Gases.ground(HARMONIC, 100), 1),
                new InitialState.Thermal(1, 0))
            .withMethod(Method.TWA);
    List<double[]> undisturbed =
        draw(new StateBuilder(problem, Preparation.UNWATCHED, mostRows).build());
    Map<String, SavedState> kept = new HashMap<>();
    int stops = 0;
    for (; stops < 100; stops++) {
      try {
        PreparedState state =
            new StateBuilder(problem, new Interrupted(kept, 3000), mostRows).build();
        assertThat(draw(state)).containsExactlyElementsOf(undisturbed);
        break;
      } catch (CancellationException stopped) {
        assertThat(kept).isNotEmpty();
      }
    }
    assertThat(stops).isBetween(3, 99);
    PreparedState again = new StateBuilder(problem, new Interrupted(kept, 10), mostRows).build();
    assertThat(draw(again)).containsExactlyElementsOf(undisturbed);
  }

  /**
   * Each of the 64 rows reports as it is built, reduced and rotated back; the rest is iteration.
   */
  @ParameterizedTest
  @ValueSource(ints = {30, 100, 160, 220, 330})
  void aThermalGasStopsInEveryPartOfItsDiagonalisation(int patience) {
    Model model = Gases.model(List.of(), 0);
    Formula trap = Formula.of("V", HARMONIC);
    Problem problem =
        Gases.problem(
                Gases.box(2, 8, 6),
                model.withComponents(List.of(model.component(0).withPotential(trap.times(trap)))),
                new InitialState.Thermal(1, 0))
            .withMethod(Method.TWA);
    Map<String, SavedState> kept = new HashMap<>();
    assertThatThrownBy(() -> PreparedState.of(problem, new Interrupted(kept, patience)))
        .isInstanceOf(CancellationException.class);
    assertThat(kept).isEmpty();
  }

  private static List<double[]> draw(PreparedState state) {
    return FieldAlgebra.arrays(state.sampler().get().drawWigner(new SplitMix64(1)));
  }
}
