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
 * @param rate gΔt/ħ
 * @param kick sqrt|κ|/2
 * @param largestNoise a bound on |η|
 */
public record PositivePStep(
    double rate, double kick, double shift, double spikeDensity, double largestNoise) {

  public double sign() {
    return rate < 0 ? -1 : 1;
  }

  /**
   * Steps one lane of one site, for arguments of any size.
   *
   * @param at the real parts' index; the imaginary parts are {@code lanes} further on
   * @return whether it had spiked
   */
  public boolean apply(double[] psi, double[] phi, int at, int lanes, double eta1, double eta2) {
    double rhoRe = psi[at] * phi[at] + psi[at + lanes] * phi[at + lanes];
    double rhoIm = psi[at + lanes] * phi[at] - psi[at] * phi[at + lanes];
    double p = kick * eta1;
    double q = kick * eta2;
    double midRe = rhoRe * (1 + p) + rhoIm * q;
    double midIm = rhoIm * (1 + p) - rhoRe * q;
    double turn = shift - rate * midRe - sign() * p;
    double split = rate * midIm + sign() * q;
    ScalarKernel.multiply(psi, at, lanes, FastMath.exp(p + split), turn - q);
    ScalarKernel.multiply(phi, at, lanes, FastMath.exp(p - split), turn + q);
    return !(rhoRe * rhoRe + rhoIm * rhoIm <= spikeDensity * spikeDensity);
  }
}
