package org.sqhd.engine.problem;

import java.util.OptionalDouble;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;

/** A component's state at t = 0. */
public sealed interface InitialState {
  /** No atoms. */
  record Vacuum() implements InitialState {}

  /** The coherent state Ψ = sqrt(density) exp(i phase), rescaled to {@code particles} if given. */
  record Coherent(Profile density, Profile phase, OptionalDouble particles)
      implements InitialState {
    /** The density at each site, after rescaling. */
    public double[] densityOn(Lattice lattice) {
      double[] values = lattice.sample(density);
      if (particles.isPresent()) {
        double scale = particles.getAsDouble() / lattice.integrate(values);
        for (int site = 0; site < values.length; site++) {
          values[site] *= scale;
        }
      }
      return values;
    }
  }

  /**
   * The ground state of {@code potential} at the coupling g(0), mean-field or (for {@code mps})
   * many-body, with {@code phase} then imprinted on it.
   */
  record GroundState(Profile potential, double particles, Profile phase) implements InitialState {}

  /** The ideal gas in equilibrium in the potential V(t = 0); the temperature is an energy. */
  record Thermal(double temperature, double chemicalPotential) implements InitialState {}
}
