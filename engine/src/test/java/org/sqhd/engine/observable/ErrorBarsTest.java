package org.sqhd.engine.observable;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Outcome;

/**
 * About 68% of seeds must land within one error of the known answer; 67% with an error from 16
 * groups. Over 600 seeds the share scatters by 1.9%, so each band of 60% to 76% raises a false
 * alarm about once in 3,000 runs, and catches errors that are a fifth too large or too small.
 */
@Tag("slow")
class ErrorBarsTest {
  private static final int SEEDS = 600;

  private record Known(String series, int entry, double value) {}

  private static void assertCalibrated(Case problem, Known... known) {
    double[] shares = new double[known.length];
    for (int seed = 0; seed < SEEDS; seed++) {
      Outcome outcome = problem.seed(seed).trajectories(400).run();
      for (int i = 0; i < known.length; i++) {
        Estimate estimate = outcome.frames(known[i].series).get(0).real();
        double distance = Math.abs(estimate.value()[known[i].entry] - known[i].value);
        shares[i] += distance <= estimate.error()[known[i].entry] ? 1.0 / SEEDS : 0;
      }
    }
    for (int i = 0; i < known.length; i++) {
      assertThat(shares[i]).as(known[i].series).isBetween(0.6, 0.76);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"TWA", "POSITIVE_P"})
  void ofRatiosAndVariances(Method method) {
    assertCalibrated(
        ThermalRing.of(method)
            .observe(
                ThermalRing.fano(),
                Quantity.STRUCTURE_FACTOR,
                Quantity.MOMENTUM_G2_OPPOSITE,
                Quantity.G1_DISTANCE,
                Quantity.G2_DISTANCE,
                Quantity.CONDENSATE_FRACTION),
        new Known("fano", 0, ThermalRing.structureFactor(0)),
        new Known("structure-factor", 4, ThermalRing.structureFactor(1)),
        new Known("momentum-g2-opposite", 4, 1),
        new Known("g1-distance", 4, ThermalRing.g1(1)),
        new Known("g2-distance", 3, 2),
        new Known("condensate-fraction", 0, ThermalRing.occupation(0) / ThermalRing.atoms()));
  }

  /** Between walls the whole matrix is kept, and noise raises its largest eigenvalue. */
  @ParameterizedTest
  @EnumSource(names = {"TWA", "POSITIVE_P"})
  void ofTheCondensateFractionInABox(Method method) {
    double[] atoms = new double[16];
    Arrays.setAll(atoms, m -> 1 / Math.expm1((Math.pow(Math.PI * (m + 1) / 17, 2) / 2 + 0.02) / 2));
    assertCalibrated(
        Case.box(Boundary.WALLS, new int[] {16}, 17)
            .method(method)
            .initial(new InitialState.Thermal(2, -0.02))
            .time(0.1, 1, 1)
            .observe(Quantity.CONDENSATE_FRACTION),
        new Known("condensate-fraction", 0, atoms[0] / Arrays.stream(atoms).sum()));
  }

  /** The number's variance in a coherent state is what is left of large terms that cancel. */
  @Test
  void ofTheShotNoiseOfAMillionAtoms() {
    assertCalibrated(
        Case.ring(4, 4)
            .method(Method.TWA)
            .uniform(250_000)
            .time(0.1, 1, 1)
            .observe(ThermalRing.fano()),
        new Known("fano", 0, 1));
  }
}
