package org.sqhd.engine.reference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.reference.OpenGas.Decay;
import org.sqhd.engine.reference.OpenGas.Species;
import org.sqhd.engine.reference.RandomExperiment.Family;

/** The solvers that judge the methods, against closed forms and each other. */
class ReferenceSolversTest {
  private static final double CELL = 0.4;
  private static final double HBAR = 1.7;
  private static final Complex ALPHA = new Complex(0.8, 0.3);
  private static final List<Product> NUMBER = List.of(Product.of("a'a"));

  private static Experiment oneMode(double coupling, Decay... decays) {
    OpenGas gas =
        new OpenGas(
            Lattice.ring(1, CELL),
            HBAR,
            List.of(new Species(1, 0, coupling)),
            List.of(),
            List.of(decays));
    return new Experiment(List.of(ALPHA), List.of(gas), 1);
  }

  private static void assertClose(Complex actual, Complex expected, double tolerance) {
    assertThat(actual.subtract(expected).norm())
        .as("%s for %s", actual, expected)
        .isLessThan(tolerance);
  }

  /** ⟨a⟩ = α exp(|α|²(exp(-iχt) - 1)), and to first order ⟨δa†δa⟩ = (χt|α|²)². */
  @Test
  void kerrMode() {
    double chi = 0.3;
    double n = Math.pow(ALPHA.norm(), 2);
    Experiment kerr = oneMode(chi * HBAR * CELL);
    Moments exact = MasterEquation.solve(kerr, 50).orElseThrow();
    Complex collapse = new Complex(0, -chi).exp().subtract(1).multiply(n).exp();
    assertClose(exact.of(List.of(), List.of(0)), ALPHA.multiply(collapse), 1e-5);
    assertClose(exact.covariance(NUMBER, NUMBER), new Complex(n), 1e-3);
    assertClose(
        GaussianState.solve(kerr).mean(NUMBER), new Complex(n + Math.pow(chi * n, 2)), 1e-7);
  }

  /** With L = ψ†, n + 1 grows at the rate; with L = ψ†ψ, ⟨a⟩ falls at half the rate over ΔV. */
  @Test
  void gainAndDephasing() {
    Experiment both =
        oneMode(0, new Decay(List.of(Product.of("a'")), 0.2, 0), new Decay(NUMBER, 0.1, 0));
    Complex field = ALPHA.multiply(Math.exp(0.1 - 0.05 / CELL));
    Moments exact = MasterEquation.solve(both, 50).orElseThrow();
    assertClose(exact.of(List.of(), List.of(0)), field, 1e-4);
    assertClose(
        exact.mean(NUMBER), new Complex((Math.pow(ALPHA.norm(), 2) + 1) * Math.exp(0.2) - 1), 1e-4);
    assertClose(GaussianState.solve(both).mean()[0], field, 1e-8);
  }

  @ParameterizedTest
  @ValueSource(longs = {2, 3, 9})
  void aQuadraticModelStaysGaussian(long seed) {
    Experiment experiment = RandomExperiment.draw(Family.QUADRATIC, seed, 2);
    List<Integer> pair = List.of(0, experiment.amplitudes().size() - 1);
    assertClose(
        GaussianState.solve(experiment).of(pair, List.of(0, 0)),
        MasterEquation.solve(experiment, 100).orElseThrow().of(pair, List.of(0, 0)),
        2e-3);
  }
}
