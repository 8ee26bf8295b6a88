package org.sqhd.engine.problem;

/** H = ∫ Ψ†(-ħ²∇²/2m + V)Ψ + (g/2) Ψ†Ψ†ΨΨ, in any consistent units. */
public record Gas(double hbar, double mass, Coupling coupling, Potential potential) {
  public Gas {
    if (!(hbar > 0 && mass > 0 && Double.isFinite(hbar) && Double.isFinite(mass))) {
      throw new IllegalArgumentException("hbar and mass must be positive and finite");
    }
  }

  /** Whether the Hamiltonian depends on time. */
  public boolean driven() {
    return coupling instanceof Coupling.Driven || potential instanceof Potential.Driven;
  }
}
