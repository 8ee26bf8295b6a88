package org.sqhd.engine.mps.dmrg;

import org.sqhd.engine.mps.hubbard.Limits;

/**
 * The Hamiltonian whose ground state is wanted, in units of J.
 *
 * @param guess the mean-field occupations
 */
public record GroundProblem(
    double[] trap, double interaction, int atoms, double[] guess, Limits limits) {
  public int sites() {
    return trap.length;
  }

  /** The energy of n atoms on a site. */
  double onSite(int site, int n) {
    return n * (2 + trap[site] + interaction * (n - 1) / 2);
  }
}
