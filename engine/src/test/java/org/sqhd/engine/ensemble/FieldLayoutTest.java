package org.sqhd.engine.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.model.Reservoir;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Outcome;

class FieldLayoutTest {
  private static final Kernel LINES = FieldLayout.LINES.of(KernelChoice.get().kernel());

  /** The sites are no multiple of a tile's. A pair potential takes the general path. */
  @ParameterizedTest
  @CsvSource({
    "TWA, false",
    "TWA, true",
    "POSITIVE_P, false",
    "POSITIVE_P, true",
    "SQHD, false",
    "SQHD_SECOND_ORDER, false",
    "STOCHASTIC_BOGOLIUBOV, false",
    "STOCHASTIC_BOGOLIUBOV, true",
    "LOW_ENERGY, false",
    "SPGPE, true"
  })
  void linesInTheLanesKeepTheTrajectoriesWhileWorkersShareTheKernel(Method method, boolean pairs) {
    Case gas =
        Case.box(Boundary.PERIODIC, new int[] {9, 10, 7}, 9, 10, 7)
            .method(method)
            .coupling(0.02)
            .potential(Formula.of("trap", (x, y, z) -> 0.01 * (x * x + y * z)))
            .state(x -> 50 + Math.cos(0.7 * x), x -> 0)
            .time(0.06, 6, 2)
            .trajectories(5)
            .checkStep()
            .observe(Quantity.DENSITY, Quantity.G2_SAME);
    if (pairs) {
      gas.term(new Term.Nonlocal("pairs", Formula.of("U", (x, y, z) -> 0.01 / (1 + x * x))));
    }
    if (method == Method.SPGPE) {
      gas.reservoir(new Reservoir(Formula.of(1), Formula.of(1), Formula.of(0.1), 3));
    }

    CompletableFuture<Outcome> beside = CompletableFuture.supplyAsync(() -> gas.run(LINES));
    double[] numbers = gas.run(LINES).numbers();

    assertThat(numbers).isEqualTo(beside.join().numbers()).hasSize(2 * 2 * 3 * 630);
    assertThat(numbers).containsExactly(gas.run(ScalarKernel.INSTANCE).numbers(), within(1e-9));
  }

  @Test
  void aLargeWignerRunFitsAGigabyteWithAnyNumberOfSamples() {
    for (int samples : new int[] {1, 10, 1000}) {
      Problem problem =
          Case.box(Boundary.PERIODIC, new int[] {128, 128, 128}, 1, 1, 1)
              .method(Method.TWA)
              .time(1, 1000, samples)
              .problem();
      assertThat(FieldLayout.of(problem)).isEqualTo(FieldLayout.LINES);
      assertThat(Simulations.footprint(problem).heap(2)).isLessThan(1_000_000_000);
    }
  }
}
