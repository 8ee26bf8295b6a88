package org.sqhd.engine.state;

import java.util.Arrays;
import org.sqhd.engine.fourier.Modes;
import org.sqhd.engine.lattice.Lattice;

/**
 * How well the lattice and the method suit a classical field.
 *
 * @param cutoffShare the share of the atoms in the highest fifth of wavenumbers on any axis
 * @param leastDensityShare the least density over the greatest
 * @param interactionEnergy |g|ρ at the greatest density
 */
public record Resolution(double cutoffShare, double leastDensityShare, double interactionEnergy) {
  private static final double NEAR_CUTOFF = 0.8;

  /** From the atoms in each mode and the density at each site. */
  public static Resolution of(
      Lattice lattice, double[] occupations, double[] density, double coupling) {
    double atoms = 0;
    double nearCutoff = 0;
    for (int mode = 0; mode < occupations.length; mode++) {
      atoms += occupations[mode];
      nearCutoff += Modes.beyond(lattice, mode, NEAR_CUTOFF) ? occupations[mode] : 0;
    }
    var range = Arrays.stream(density).summaryStatistics();
    return atoms > 0
        ? new Resolution(
            nearCutoff / atoms,
            range.getMin() / range.getMax(),
            Math.abs(coupling) * range.getMax())
        : new Resolution(0, 1, 0);
  }

  /** The worse of the two in every respect. */
  public Resolution worst(Resolution other) {
    return new Resolution(
        Math.max(cutoffShare, other.cutoffShare),
        Math.min(leastDensityShare, other.leastDensityShare),
        Math.max(interactionEnergy, other.interactionEnergy));
  }
}
