package org.sqhd.engine.mps.dmrg;

/**
 * How good the ground state is; energies are in units of J.
 *
 * @param sweeps how many there and back; 0 for a coherent state
 * @param settled whether the search ended because nothing changed any more
 */
public record GroundReport(double energy, double variance, int sweeps, boolean settled) {
  public static final GroundReport NONE = new GroundReport(0, 0, 0, true);

  /** How many numbers {@link #toArray} gives. */
  public static final int LENGTH = 4;

  public static GroundReport fromArray(double[] values) {
    return new GroundReport(values[0], values[1], (int) values[2], values[3] != 0);
  }

  public double[] toArray() {
    return new double[] {energy, variance, sweeps, settled ? 1 : 0};
  }

  public GroundReport withVariance(double value) {
    return new GroundReport(energy, value, sweeps, settled);
  }
}
