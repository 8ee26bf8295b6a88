package org.sqhd.engine.mps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.testing.Outcome;

/** What mps makes of its g1 and g2 matrices. */
class MpsObservablesTest {
  /** A free coherent state is a classical field, whose axes and signs gpe fixes. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFreeCoherentStateGivesWhatTheMeanFieldDoes(boolean ring) {
    MpsCase trial = (ring ? new MpsCase().ring(5) : new MpsCase().walls(4)).coupling(0);
    trial
        .from(MpsCase.coherent(1))
        .observe(
            Quantity.MOMENTUM,
            Quantity.CONDENSATE_FRACTION,
            Quantity.STRUCTURE_FACTOR,
            Quantity.COLUMN_DENSITY,
            ring ? Quantity.G1_DISTANCE : Quantity.G1,
            ring ? Quantity.G2_DISTANCE : Quantity.G2);
    Problem problem = trial.problem();
    assertThat(Outcome.of(Simulations.prepare(problem)).numbers())
        .containsExactly(
            Outcome.of(Simulations.prepare(problem.withMethod(Method.GPE))).numbers(),
            within(1e-5));
  }

  @Test
  void aMottStateIsIncoherentAndDoesNotFluctuate() {
    MpsCase trial = new MpsCase().ring(4).fock(2, 2, 2, 2);
    trial.time = new TimeGrid(List.of(Stage.NONE), false);
    Results results =
        trial
            .observe(
                Quantity.MOMENTUM,
                Quantity.CONDENSATE_FRACTION,
                Quantity.STRUCTURE_FACTOR,
                Quantity.G1_DISTANCE,
                Quantity.G2_DISTANCE)
            .run();
    Map.of(
            "momentum", new double[] {2, 2, 2, 2},
            "condensate-fraction", new double[] {0.25},
            "structure-factor", new double[4],
            "g1-distance", new double[] {0, 0, 1, 0},
            "g2-distance", new double[] {1, 1, 0.5, 1})
        .forEach(
            (name, values) ->
                assertThat(MpsCase.last(results, name))
                    .as(name)
                    .containsExactly(values, within(1e-12)));
  }

  @Test
  void theStructureFactorMatchesExactDiagonalisation() {
    MpsCase trial = new MpsCase().observe(Quantity.STRUCTURE_FACTOR).checkStep();
    ExactGas exact = new ExactGas(trial.problem()).evolveTo(1);
    double[] expected = new double[5];
    for (int mode = 0; mode < 5; mode++) {
      for (int i = 0; i < 5; i++) {
        for (int j = 0; j < 5; j++) {
          double covariance =
              exact.density(i) * ((exact.g2(i, j) - 1) * exact.density(j) + (i == j ? 1 : 0));
          expected[mode] += Math.cos(Math.PI * (mode + 1) / 6 * (i - j)) * covariance / 3;
        }
      }
    }
    assertThat(MpsCase.last(trial.run(), "structure-factor"))
        .containsExactly(expected, within(1e-5));
  }
}
