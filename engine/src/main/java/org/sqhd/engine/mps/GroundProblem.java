package org.sqhd.engine.mps;

/**
 * The Hamiltonian whose ground state is wanted, in units of J.
 *
 * @param guess the mean-field occupations
 */
record GroundProblem(double[] trap, double interaction, int atoms, double[] guess, Limits limits) {
  int sites() {
    return trap.length;
  }

  /** The energy of n atoms on a site. */
  double onSite(int site, int n) {
    return n * (2 + trap[site] + interaction * (n - 1) / 2);
  }
}
