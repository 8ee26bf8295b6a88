package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;

/** V n(x) n(x + r) where nothing moves, so that each neighbour's atoms only turn a site's phase. */
class NeighbourInteractionTest {
  private static final double V = 0.3;
  private static final double HBAR = 2;

  /** With cells of 1/2. */
  private static Results run(String method, boolean walls, int points, int reach, double scale) {
    return Runs.of(
        """
        method = %s, grid { points = %d, length = %s, boundary = %s }
        gas { hbar = 2, dispersion = 0, coupling = 0 }, observables = [field, energy]
        initial.density = "%s*(2 + x)", hamiltonian = ["0.3*n(psi)*shift(n(psi), %d)"]
        time { end = 1, steps = 20, samples = 1 }, ensemble { trajectories = 20000, seed = 2 }
        """
            .formatted(
                method,
                points,
                (walls ? points + 1 : points) / 2.0,
                walls ? "walls" : "periodic",
                scale,
                reach));
  }

  private static Frame last(Results results, int series) {
    return results.series().get(series).frames().get(1);
  }

  /** The atoms at a site; 0 beyond a wall. */
  private static IntToDoubleFunction atoms(boolean walls, int points, double scale) {
    return j ->
        walls && (j < 0 || j >= points)
            ? 0
            : scale
                * (2 + (Math.floorMod(j, points) - (walls ? points - 1 : points) / 2.0) / 2)
                / 2;
  }

  @ParameterizedTest
  @CsvSource({
    "true, 2, 1",
    "true, 5, 1",
    "true, 5, -1",
    "false, 2, 1",
    "false, 4, 2",
    "false, 7, 3"
  })
  void aMeanFieldTurnsAtItsNeighboursDensity(boolean walls, int points, int reach) {
    Results results = run("gpe", walls, points, reach, 1);
    IntToDoubleFunction n = atoms(walls, points, 1);
    double energy = 0;
    for (int j = 0; j < points; j++) {
      double angle = -2 * V / HBAR * (n.applyAsDouble(j - reach) + n.applyAsDouble(j + reach));
      assertThat(last(results, 0).real().value()[j])
          .isCloseTo(Math.sqrt(2 * n.applyAsDouble(j)) * Math.cos(angle), within(1e-12));
      energy += 2 * V * n.applyAsDouble(j) * n.applyAsDouble(j + reach);
    }
    assertThat(last(results, 1).real().value()[0]).isCloseTo(energy, within(1e-12));
  }

  /**
   * Each neighbour multiplies ⟨ψ⟩ by exp(N (exp(-iVt/ħΔV) - 1)), which the mean field misses by far
   * more than the error bars. Each case fails by chance once in 10⁴ seeds.
   */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"positive-p, true, 1", "positive-p, false, 1", "master-equation, true, 0.5"})
  void coherentStatesCollapse(String method, boolean walls, double scale) {
    Results results = run(method, walls, 3, 1, scale);
    IntToDoubleFunction n = atoms(walls, 3, scale);
    Complex each = new Complex(0, -2 * V / HBAR).exp().subtract(1);
    Estimate field = last(results, 0).real();
    double energy = 0;
    for (int j = 0; j < 3; j++) {
      Complex factor = each.multiply(n.applyAsDouble(j - 1) + n.applyAsDouble(j + 1)).exp();
      assertThat(field.error()[j]).isLessThan(0.01);
      assertThat(field.value()[j])
          .isCloseTo(
              Math.sqrt(2 * n.applyAsDouble(j)) * factor.getReal(),
              within(1e-4 + 4.2 * field.error()[j]));
      energy += 2 * V * n.applyAsDouble(j) * n.applyAsDouble(j + 1);
    }
    Estimate found = last(results, 1).real();
    assertThat(found.value()[0]).isCloseTo(energy, within(1e-4 + 4.2 * found.error()[0]));
  }
}
