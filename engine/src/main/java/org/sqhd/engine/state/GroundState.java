package org.sqhd.engine.state;

import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.problem.Problem;

/**
 * The mean-field ground state: (K + V + gΨ²)Ψ = μΨ with Ψ real.
 *
 * @param residual ‖(K + V + gΨ² - μ)Ψ‖/‖Ψ‖ over the gas's energy scale
 */
public record GroundState(double[] amplitude, double chemicalPotential, double residual) {
  /**
   * Finds it at the coupling g(0).
   *
   * @param key the scenario key to blame if the search does not converge
   */
  public static GroundState of(Problem problem, Profile potential, double atoms, String key) {
    return new GroundStateSearch(problem, problem.lattice().sample(potential), atoms).run(key);
  }
}
