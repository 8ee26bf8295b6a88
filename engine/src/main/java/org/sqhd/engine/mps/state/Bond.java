package org.sqhd.engine.mps.state;

import java.util.Arrays;

/**
 * The Schmidt values at a cut, in sectors. With a fixed atom number a sector's charge is the number
 * of atoms on one side of the cut (the right, in a {@link Chain}); otherwise there is one sector,
 * 0.
 *
 * @param first the lowest charge
 */
public record Bond(int first, double[][] schmidt) {
  private static final double[] NONE = {};

  /** A cut with nothing entangled across it. */
  public static Bond trivial(int charge) {
    return new Bond(charge, new double[][] {{1}});
  }

  /** One past the highest charge. */
  public int end() {
    return first + schmidt.length;
  }

  public double[] values(int charge) {
    return charge < first || charge >= end() ? NONE : schmidt[charge - first];
  }

  /** The squares of a sector's Schmidt values. */
  public double[] weights(int charge) {
    double[] weights = values(charge).clone();
    Arrays.setAll(weights, i -> weights[i] * weights[i]);
    return weights;
  }

  public int size(int charge) {
    return values(charge).length;
  }

  int dimension() {
    return Arrays.stream(schmidt).mapToInt(sector -> sector.length).sum();
  }

  /**
   * Lays out the products of a site's states with this bond's: state s goes with the sector {@code
   * charge} - s × {@code step}, and takes the indices from offset s up to offset s + 1.
   */
  public int[] offsets(int charge, int states, int step) {
    int[] offsets = new int[states + 1];
    for (int s = 0; s < states; s++) {
      offsets[s + 1] = offsets[s] + size(charge - s * step);
    }
    return offsets;
  }
}
