package org.sqhd.engine.lattice;

import java.util.Arrays;

/** One side of the box: M points over a length L. */
public record Axis(int points, double length, Boundary boundary) {
  public Axis {
    if (points < 1 || !(length > 0) || Double.isInfinite(length)) {
      throw new IllegalArgumentException("an axis needs at least one point and a positive length");
    }
  }

  public double spacing() {
    return length / (boundary == Boundary.WALLS ? points + 1.0 : points);
  }

  /** x_j, counted from the centre so that mirror sites are exact negatives. */
  public double position(int j) {
    return boundary == Boundary.WALLS
        ? (j - (points - 1) / 2.0) * length / (points + 1.0)
        : (j - points / 2.0) * length / points;
  }

  public double[] positions() {
    double[] x = new double[points];
    Arrays.setAll(x, this::position);
    return x;
  }

  /** The index of -x_j. */
  public int opposite(int j) {
    return boundary == Boundary.WALLS ? points - 1 - j : (points - j) % points;
  }

  /** k of a mode: plane waves in FFT order on a ring, standing waves between walls. */
  public double wavenumber(int mode) {
    return boundary == Boundary.WALLS
        ? Math.PI * (mode + 1) / length
        : 2 * Math.PI * (2L * mode < points ? mode : mode - points) / length;
  }
}
