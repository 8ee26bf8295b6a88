package org.sqhd.engine.kernel;

import org.hipparchus.util.FastMath;

/**
 * One step of positive-P's local flow, with ρ = ψ conj(φ), κ = gΔt/(ħΔV) and s = sqrt(-iκ):
 *
 * <pre>
 * ψ ← ψ exp(-i rate ρ' + s ξ1 + i shift),   φ ← φ exp(-i rate conj(ρ') + s ξ2 + i shift).
 * </pre>
 *
 * ρ' = ρ (1 + (s ξ1 + conj(s) ξ2)/2) is the density in the middle of the step, which makes the step
 * weakly second order. With ξ1,2 = (η1 ± sign η2)/√2, η1 drives Re ρ and η2 drives Im ρ.
 *
 * <p>For small arguments exp is its Taylor series of degree 6. What that leaves out is smaller than
 * the bias of the noise, whose moments are Gaussian only to the fifth.
 *
 * @param rate gΔt/ħ
 * @param kick sqrt|κ|/2
 * @param largestNoise a bound on |η|
 */
public record PositivePStep(
    double rate, double kick, double shift, double spikeDensity, double largestNoise) {

  private static final double[] SERIES = {1 / 720.0, 1 / 120.0, 1 / 24.0, 1 / 6.0, 0.5, 1, 1};

  /** Bounds on the two parts of the exponent, within which the series is used. */
  private static final double LARGEST_NOISE_TERM = 0.45;

  private static final double LARGEST_DRIFT_TERM = 0.2;

  /** The largest |ρ|² that takes the series. No such density is a spike. */
  public double seriesLimit() {
    double density = Math.min(spikeDensity, LARGEST_DRIFT_TERM / Math.abs(rate));
    return Math.sqrt(8) * kick * largestNoise <= LARGEST_NOISE_TERM ? density * density : -1;
  }

  public double sign() {
    return rate < 0 ? -1 : 1;
  }

  /**
   * Steps one lane of one site, for arguments of any size.
   *
   * @param at the real parts' index; the imaginary parts are {@code lanes} further on
   * @param limit {@link #seriesLimit}
   * @return whether it had spiked
   */
  public boolean apply(
      double[] psi, double[] phi, int at, int lanes, double eta1, double eta2, double limit) {
    double rhoRe = psi[at] * phi[at] + psi[at + lanes] * phi[at + lanes];
    double rhoIm = psi[at + lanes] * phi[at] - psi[at] * phi[at + lanes];
    double p = kick * eta1;
    double q = kick * eta2;
    double midRe = rhoRe * (1 + p) + rhoIm * q;
    double midIm = rhoIm * (1 + p) - rhoRe * q;
    double turn = shift - rate * midRe - sign() * p;
    double split = rate * midIm + sign() * q;
    double norm = rhoRe * rhoRe + rhoIm * rhoIm;
    multiplyByExp(psi, at, lanes, p + split, turn - q, norm <= limit);
    multiplyByExp(phi, at, lanes, p - split, turn + q, norm <= limit);
    return !(norm <= spikeDensity * spikeDensity);
  }

  private static void multiplyByExp(
      double[] field, int at, int lanes, double x, double y, boolean bySeries) {
    double re = 0;
    double im = 0;
    if (bySeries) {
      for (double coefficient : SERIES) {
        double next = coefficient + re * x - im * y;
        im = re * y + im * x;
        re = next;
      }
    } else {
      double modulus = FastMath.exp(x);
      re = modulus * FastMath.cos(y);
      im = modulus * FastMath.sin(y);
    }
    ScalarKernel.multiply(field, at, lanes, re, im);
  }
}
