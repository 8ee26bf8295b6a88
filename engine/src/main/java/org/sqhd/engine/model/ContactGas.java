package org.sqhd.engine.model;

import java.util.List;
import java.util.Optional;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Profile;

/**
 * H = ∫ Ψ†(-ħ²∇²/2m + V)Ψ + (g/2) Ψ†Ψ†ΨΨ: the one model that the hydrodynamic methods and {@code
 * mps} take.
 *
 * @param coupling a formula of t
 */
public record ContactGas(double hbar, double mass, Formula coupling, Formula potential) {
  /** The first component's own terms, which are the whole model if it is a contact gas. */
  public static ContactGas of(Model model) {
    Component field = model.component(0);
    return new ContactGas(model.hbar(), field.mass(), field.coupling(), field.potential());
  }

  public Model model() {
    Component field = new Component(Component.PSI, mass, Optional.empty(), potential, coupling);
    return new Model(hbar, List.of(field), List.of(), List.of(), Optional.empty());
  }

  public double couplingAt(double t) {
    return coupling.at(0, 0, 0, t);
  }

  public Profile potentialAt(double t) {
    return potential.profileAt(t);
  }

  /** Whether the Hamiltonian depends on time. */
  public boolean driven() {
    return coupling.usesTime() || potential.usesTime();
  }
}
