package org.sqhd.engine.lattice;

/** What the field does at the edges of the box. */
public enum Boundary {
  /** A ring: x_j = -L/2 + jL/M. */
  PERIODIC,
  /** The field is zero at ±L/2: x_j = -L/2 + (j + 1)L/(M + 1). */
  WALLS
}
