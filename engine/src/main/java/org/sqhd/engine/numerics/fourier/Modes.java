package org.sqhd.engine.numerics.fourier;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Marginals;

/**
 * The eigenmodes of the kinetic term: plane waves on a ring, standing waves between walls. Modes
 * are numbered like sites, with {@link Axis#wavenumber} on each axis. Not for use by two threads at
 * once.
 */
public final class Modes {
  private final Lattice lattice;
  private final List<AxisFourier> axes = new ArrayList<>();
  private final List<ComplexField> derivatives = new ArrayList<>();

  public Modes(Lattice lattice) {
    this.lattice = lattice;
    for (int axis = 0; axis < lattice.dimensions(); axis++) {
      Lines lines = Lines.along(lattice, axis);
      axes.add(new AxisFourier(lines));
      derivatives.add(derivative(lines, lattice.kinetic()));
    }
  }

  /** The kinetic energy ε of each mode. */
  public static double[] energies(Lattice lattice, double hbar, double mass) {
    double[] energies = new double[lattice.sites()];
    for (int axis = 0; axis < lattice.dimensions(); axis++) {
      double[] laplacian = new double[lattice.axis(axis).points()];
      for (int mode = 0; mode < laplacian.length; mode++) {
        laplacian[mode] = lattice.laplacian(axis, lattice.axis(axis).wavenumber(mode));
      }
      for (int mode = 0; mode < energies.length; mode++) {
        energies[mode] += hbar * hbar / (2 * mass) * laplacian[lattice.index(mode, axis)];
      }
    }
    return energies;
  }

  /** Whether a mode's wavenumber is above that share of the cutoff π/Δx on any axis. */
  public static boolean beyond(Lattice lattice, int mode, double share) {
    for (int a = 0; a < lattice.dimensions(); a++) {
      Axis axis = lattice.axis(a);
      if (Math.abs(axis.wavenumber(lattice.index(mode, a))) * axis.spacing() > share * Math.PI) {
        return true;
      }
    }
    return false;
  }

  /** In place, and unitary: Σ|f|² is kept. */
  public void toModes(ComplexField field) {
    for (AxisFourier axis : axes) {
      axis.transform(AxisFourier.View.of(field), true);
    }
  }

  /**
   * The {@link Marginals} of Σ|f|² over the modes, to 1e-12 of that sum. By Parseval's theorem each
   * takes only the transform along its own axis.
   */
  public double[][] spectra(ComplexField field) {
    double norm = 0;
    for (int site = 0; site < field.sites(); site++) {
      norm += field.squaredModulus(site);
    }
    double least = 1e-12 * norm / field.sites();
    return axes.stream()
        .map(axis -> axis.spectrum(AxisFourier.View.of(field), least))
        .toArray(double[][]::new);
  }

  /** The inverse of {@link #toModes}. */
  public void toSites(ComplexField field) {
    for (AxisFourier axis : axes) {
      axis.transform(AxisFourier.View.of(field), false);
    }
  }

  /** {@link #toModes} or {@link #toSites}, from one field into another. */
  public void transform(AxisFourier.View field, AxisFourier.View into, boolean toModes) {
    for (int axis = 0; axis < axes.size(); axis++) {
      axes.get(axis).transform(axis == 0 ? field : into, into, toModes);
    }
  }

  /** {@link #toModes} or {@link #toSites} along one axis, to modes or back. */
  public void transform(ComplexField field, int axis, boolean toModes) {
    axes.get(axis).transform(AxisFourier.View.of(field), toModes);
  }

  /**
   * Hartley's transform of each part on a ring, ((1 + i) F(k) + (1 - i) F(-k))/2: real, and its own
   * inverse.
   */
  public void hartley(ComplexField field) {
    toModes(field);
    double[] re = field.re();
    double[] im = field.im();
    for (int k = 0; k < re.length; k++) {
      int minus = lattice.opposite(k);
      if (k < minus) {
        double evenRe = (re[k] + re[minus]) / 2;
        double evenIm = (im[k] + im[minus]) / 2;
        double oddRe = (re[k] - re[minus]) / 2;
        double oddIm = (im[k] - im[minus]) / 2;
        re[k] = evenRe - oddIm;
        im[k] = evenIm + oddRe;
        re[minus] = evenRe + oddIm;
        im[minus] = evenIm - oddRe;
      }
    }
  }

  /** What {@link #differentiate} takes for k of each plane wave along a periodic axis. */
  public static double[] derivativeWavenumbers(Lattice lattice, int axis) {
    return derivative(Lines.along(lattice, axis), lattice.kinetic()).im();
  }

  /** ∂f along an axis, in place: spectral, or the central difference that goes with hopping. */
  public void differentiate(ComplexField field, int axis) {
    axes.get(axis).filter(AxisFourier.View.of(field), derivatives.get(axis));
  }

  private static ComplexField derivative(Lines lines, Kinetic kinetic) {
    ComplexField factors = ComplexField.zeros(lines.ringSize());
    double dx = lines.axis().spacing();
    for (int mode = 0; mode < lines.ringSize(); mode++) {
      double k = lines.wavenumber(mode);
      // The mode at the cutoff moves in neither direction.
      if (2 * mode != lines.ringSize()) {
        factors.im()[mode] = kinetic == Kinetic.SPECTRAL ? k : FastMath.sin(k * dx) / dx;
      }
    }
    return factors;
  }
}
