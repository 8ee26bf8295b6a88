package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * With V > U and little hopping, N atoms fill the largest set of sites that has no neighbours, S of
 * them, and E = U N²/2S. Each domain wall would cost about one of those sites, over 2% of E.
 */
class DensityWaveTest {
  private static final int ATOMS = 200;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          points = 41, length = 42, boundary = walls           | 1    |      | -0.02 | 21
          points = 41, length = 42, boundary = walls           | 1    |      | 0.02  | 21
          points = 40, length = 41, boundary = walls           | 1    |      | -0.02 | 20
          points = 64, length = 64                             | 1    |      | -0.02 | 32
          points = 45, length = 45                             | 1    |      | -0.02 | 22
          points = 64, length = 64, kinetic = lattice          | 1    |      | 0     | 32
          points = [7, 9], length = [8, 10], boundary = walls  | 1, 0 | 0, 1 | -0.02 | 32
          points = [8, 10], length = [8, 10]                   | 1, 0 | 0, 1 | -0.02 | 40
          """)
  void theGroundStateHasNoDomainWall(
      String grid, String shift, String second, double hopping, int sites) {
    String terms = terms(shift, hopping) + (second == null ? "" : ", " + terms(second, hopping));
    String text =
        """
        method = gpe, grid { %s }, gas { coupling = 1, %s }, hamiltonian = [%s]
        initial { ground-state {}, particles = %d }
        time { end = 1e-6, steps = 1, samples = 1 }, observables = [energy]
        """
            .formatted(grid, hopping == 0 ? "mass = 500" : "dispersion = 0", terms, ATOMS);

    assertThat(Runs.last(Runs.of(text).find("energy").orElseThrow())[0])
        .isCloseTo(ATOMS * ATOMS / 2.0 / sites, withinPercentage(0.2));
  }

  private static String terms(String shift, double hopping) {
    String pairs = "\"2*n(psi)*shift(n(psi), " + shift + ")\"";
    return hopping == 0
        ? pairs
        : pairs + ", \"(" + hopping + ")*psi'*shift(psi, " + shift + ") + h.c.\"";
  }
}
