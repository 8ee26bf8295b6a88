package org.sqhd.engine.mps.hubbard;

import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Problem;

/**
 * The gas as a Bose-Hubbard chain, H = -J Σ (b†_j b_j+1 + h.c.) + Σ (2J + V_j) n_j + (U/2) Σ n_j
 * (n_j - 1), with J = ħ²/(2mΔx²) and U = g/Δx. Within this package energies are in units of J.
 *
 * @param gas that of one stage, or the one in which the initial state is prepared
 */
public record BoseHubbard(Problem problem, ContactGas gas) {
  /** The chain in which the initial state is prepared. */
  public BoseHubbard(Problem problem) {
    this(problem, problem.gas());
  }

  public BoseHubbard inStage(int stage) {
    return new BoseHubbard(problem, problem.gas(stage));
  }

  /** The chain of the stage that leads up to a sample. */
  public BoseHubbard atSample(int sample) {
    return inStage(problem.time().stageOfSample(sample));
  }

  public InitialState initial() {
    return problem.initial().get(0);
  }

  /** Whether the tensors are blocked by atom number. An infinite chain's are not. */
  public boolean fixedNumber() {
    return initial() instanceof InitialState.GroundState
        || (initial() instanceof InitialState.Fock && !periodic());
  }

  /** ∫ J dt/ħ over all stages. */
  public double totalHops() {
    double sum = 0;
    for (int stage = 0; stage < problem.time().stages().size(); stage++) {
      sum += inStage(stage).hops(problem.time().stage(stage).duration());
    }
    return sum;
  }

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
    double momentum = gas.hbar() / spacing();
    return momentum * momentum / (2 * gas.mass());
  }

  /** Jt/ħ. */
  public double hops(double time) {
    return hopping() / gas.hbar() * time;
  }

  /** U/J. */
  public double interaction(double time) {
    return finite(gas.couplingAt(time) / spacing() / hopping(), "coupling", time);
  }

  /** V_j/J. */
  public double potential(int site, double time) {
    double x = problem.lattice().position(site % sites(), 0);
    return finite(gas.potential().at(x, 0, 0, time) / hopping(), "potential", time);
  }

  private static double finite(double value, String key, double time) {
    if (!Double.isFinite(value)) {
      throw new ArithmeticException("gas." + key + " is not finite at t = " + time);
    }
    return value;
  }
}
