package org.sqhd.engine.state.field;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Marginals;
import org.sqhd.engine.model.Hop;
import org.sqhd.engine.model.Model;

/**
 * How well the lattice and the method suit a classical field.
 *
 * @param cutoffShare the share of a component's atoms in the highest fifth of an axis's
 *     wavenumbers, or carried past it
 * @param leastDensityShare the least density over the greatest
 * @param interactionEnergy the largest energy of interaction for each atom: |g|ρ in a contact gas
 * @param edgeShare the density of a localised cloud at the edge of a periodic box, over its peak
 */
public record Resolution(
    double cutoffShare, double leastDensityShare, double interactionEnergy, double edgeShare) {
  /** Of a field with no atoms. */
  public static final Resolution PERFECT = new Resolution(0, 1, 0, 0);

  /** The share of the cutoff π/Δx from which a wavenumber is near it. */
  public static final double NEAR_CUTOFF = 0.8;

  /** What needs no model, from the {@link Marginals} of the modes and the density at each site. */
  public static Resolution of(Lattice lattice, double[][] spectra, double[] density) {
    double least = Double.POSITIVE_INFINITY;
    double peak = 0;
    for (double value : density) {
      least = value < least ? value : least;
      peak = value > peak ? value : peak;
    }
    return peak > 0 ? new Resolution(cutoffShare(lattice, spectra), least / peak, 0, 0) : PERFECT;
  }

  /** From the {@link Marginals} of the atoms in each mode. */
  public static double cutoffShare(Lattice lattice, double[][] spectra) {
    return cutoffShare(lattice, spectra, axis -> true);
  }

  /** The same, along some axes. */
  public static double cutoffShare(Lattice lattice, double[][] spectra, IntPredicate axes) {
    double nearCutoff = 0;
    for (int a : IntStream.range(0, spectra.length).filter(axes).toArray()) {
      Axis axis = lattice.axis(a);
      for (int mode = 0; mode < axis.points(); mode++) {
        if (Math.abs(axis.wavenumber(mode)) * axis.spacing() > NEAR_CUTOFF * Math.PI) {
          nearCutoff += spectra[a][mode];
        }
      }
    }
    return nearCutoff > 0 ? Math.min(1, nearCutoff / Arrays.stream(spectra[0]).sum()) : 0;
  }

  /** With the share near the cutoff of only those axes along which no atom hops. */
  public Resolution besideHopping(Lattice lattice, Model model, Supplier<double[][]> spectra) {
    List<Hop> hops = Hop.in(model.hopping());
    if (hops.isEmpty()) {
      return this;
    }
    IntPredicate smooth = axis -> hops.stream().allMatch(hop -> hop.steps(lattice, axis) == 0);
    return new Resolution(
        cutoffShare(lattice, spectra.get(), smooth),
        leastDensityShare,
        interactionEnergy,
        edgeShare);
  }

  /** The worse of the two in every respect. */
  public Resolution worst(Resolution other) {
    return new Resolution(
        Math.max(cutoffShare, other.cutoffShare),
        Math.min(leastDensityShare, other.leastDensityShare),
        Math.max(interactionEnergy, other.interactionEnergy),
        Math.max(edgeShare, other.edgeShare));
  }
}
