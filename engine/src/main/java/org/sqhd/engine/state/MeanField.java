package org.sqhd.engine.state;

import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.fourier.Modes;
import org.sqhd.engine.state.field.Resolution;

/**
 * The classical field Ψ0 = sqrt(ρ0) exp(iS0) at one time. It is never changed.
 *
 * @param density ρ0, set to 0 where it is lost in the rounding of the field
 * @param phase S0, continuous in time; empty at later times unless it is asked for
 */
public record MeanField(
    ComplexField field, double[] density, double[] phase, double atoms, Resolution resolution) {

  /** A Fourier transform leaves errors of about 1e-16 of the peak amplitude at every site. */
  private static final double VANISHING_DENSITY = 1e-26;

  /** Takes over the arrays. */
  public static MeanField of(Lattice lattice, ComplexField field, double[] phase) {
    double[] density = new double[field.sites()];
    double peak = 0;
    for (int site = 0; site < density.length; site++) {
      density[site] = field.squaredModulus(site);
      peak = density[site] > peak ? density[site] : peak;
    }
    for (int site = 0; site < density.length; site++) {
      density[site] = density[site] <= VANISHING_DENSITY * peak ? 0 : density[site];
    }
    Resolution resolution = Resolution.of(lattice, new Modes(lattice).spectra(field), density);
    return new MeanField(field, density, phase, lattice.integrate(density), resolution);
  }

  /** That of a single mode, which has one site and nothing to resolve. */
  public static MeanField ofMode(Lattice lattice, ComplexField field, double[] phase) {
    double[] density = new double[field.sites()];
    density[0] = field.squaredModulus(0);
    return new MeanField(
        field, density, phase, density[0] * lattice.cellVolume(), new Resolution(0, 1, 0, 0));
  }

  public MeanField with(Resolution other) {
    return new MeanField(field, density, phase, atoms, other);
  }
}
