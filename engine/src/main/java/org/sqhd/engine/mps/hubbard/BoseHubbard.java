package org.sqhd.engine.mps.hubbard;

import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.problem.Problem;

/**
 * The gas as a Bose-Hubbard chain, H = -J Σ (b†_j b_j+1 + h.c.) + Σ (2J + V_j) n_j + (U/2) Σ n_j
 * (n_j - 1), with J = ħ²/(2mΔx²) and U = g/Δx. Within this package energies are in units of J.
 */
public record BoseHubbard(Problem problem) {
  public int sites() {
    return problem.lattice().sites();
  }

  public boolean periodic() {
    return problem.lattice().boundary() == Boundary.PERIODIC;
  }

  /** The sites of the state: bonds alternate between two layers, so an odd ring is taken twice. */
  public int cell() {
    return periodic() && sites() % 2 == 1 ? 2 * sites() : sites();
  }

  public double spacing() {
    return problem.lattice().cellVolume();
  }

  /** J, in the problem's units. */
  public double hopping() {
    double momentum = problem.gas().hbar() / spacing();
    return momentum * momentum / (2 * problem.gas().mass());
  }

  /** Jt/ħ. */
  public double hops(double time) {
    return hopping() / problem.gas().hbar() * time;
  }

  /** U/J. */
  public double interaction(double time) {
    return finite(problem.gas().couplingAt(time) / spacing() / hopping(), "coupling", time);
  }

  /** V_j/J. */
  public double potential(int site, double time) {
    double x = problem.lattice().position(site % sites(), 0);
    return finite(problem.gas().potential().at(x, 0, 0, time) / hopping(), "potential", time);
  }

  private static double finite(double value, String key, double time) {
    if (!Double.isFinite(value)) {
      throw new ArithmeticException("gas." + key + " is not finite at t = " + time);
    }
    return value;
  }
}
