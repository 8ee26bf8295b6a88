package org.sqhd.engine.convergence;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.testing.Case;

class StepReviewTest {
  @ParameterizedTest
  @CsvSource({
    "GPE, 64, 40, true",
    "GPE, 256, 40, false",
    "GPE, 256, 4000, true",
    "TWA, 256, 40, true"
  })
  void onlyAShortRunOfALargeFieldGoesWithoutTrials(
      Method method, int side, int steps, boolean affordable) {
    Problem any = Case.ring(1, 1).problem();
    Lattice cube =
        new Lattice(
            Collections.nCopies(3, new Axis(side, 16, Boundary.PERIODIC)), Kinetic.SPECTRAL);
    Problem problem =
        new Problem(
            method,
            cube,
            any.model(),
            List.of(any.model()),
            any.initial(),
            new TimeGrid(List.of(new Stage(1, steps, 1, false)), false),
            any.ensemble(),
            any.output(),
            any.mps());
    assertThat(StepReview.affordable(problem)).isEqualTo(affordable);
  }
}
