package org.sqhd.engine.numerics.fourier;

import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Lattice;

/**
 * The lines of sites along one axis, each seen as a ring. Between walls the ring is the line's odd
 * extension (0, f_0 … f_(M-1), 0, -f_(M-1) … -f_0), whose plane waves are the standing waves.
 */
public record Lines(Axis axis, int stride, int count) {
  public static Lines along(Lattice lattice, int axis) {
    Axis side = lattice.axis(axis);
    return new Lines(side, lattice.stride(axis), lattice.sites() / side.points());
  }

  public int points() {
    return axis.points();
  }

  public boolean odd() {
    return axis.boundary() == Boundary.WALLS;
  }

  public int ringSize() {
    return odd() ? 2 * (points() + 1) : points();
  }

  /** Where a line's first site sits in its ring. */
  public int ringOffset() {
    return odd() ? 1 : 0;
  }

  /**
   * The mode that a ring's plane wave belongs to, or -1. Between walls two plane waves make a
   * standing wave, and the first and the middle one none.
   */
  public int modeOf(int wave) {
    int mode = odd() ? Math.min(wave, ringSize() - wave) - 1 : wave;
    return mode < points() ? mode : -1;
  }

  public int firstSite(int line) {
    return line / stride * stride * points() + line % stride;
  }

  /** k of a ring's plane wave, in FFT order. */
  public double wavenumber(int mode) {
    return new Axis(ringSize(), ringSize() * axis.spacing(), Boundary.PERIODIC).wavenumber(mode);
  }
}
