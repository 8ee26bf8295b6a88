package org.sqhd.engine.lattice;

/** The kinetic term of the lattice Hamiltonian. */
public enum Kinetic {
  /** ε(k) = ħ²k²/2m. */
  SPECTRAL,
  /** Nearest-neighbour hopping: ε(k) = 2J(1 - cos kΔx), J = ħ²/(2mΔx²). */
  LATTICE
}
