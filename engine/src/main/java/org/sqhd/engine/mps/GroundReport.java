package org.sqhd.engine.mps;

/**
 * How good the ground state is; energies are in units of J.
 *
 * @param sweeps how many there and back; 0 for a coherent state
 * @param settled whether the search ended because nothing changed any more
 */
record GroundReport(double energy, double variance, int sweeps, boolean settled) {
  static final GroundReport NONE = new GroundReport(0, 0, 0, true);

  /** How many numbers {@link #toArray} gives. */
  static final int LENGTH = 4;

  static GroundReport fromArray(double[] values) {
    return new GroundReport(values[0], values[1], (int) values[2], values[3] != 0);
  }

  double[] toArray() {
    return new double[] {energy, variance, sweeps, settled ? 1 : 0};
  }

  GroundReport withVariance(double value) {
    return new GroundReport(energy, value, sweeps, settled);
  }
}
