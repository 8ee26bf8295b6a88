package org.sqhd.engine.mps.hubbard;

/**
 * The truncations in force.
 *
 * @param bondDimension the most Schmidt states at a bond
 * @param cutoff the largest weight dropped at a bond in one update, while the dimension allows
 * @param occupation the most atoms on a site
 */
public record Limits(int bondDimension, double cutoff, int occupation) {
  /** The weight that one update may drop from the states of a site. */
  public double siteCutoff() {
    return cutoff / 4;
  }

  /** The weight that one update may drop from a site's highest occupations. */
  public double tailCutoff() {
    return cutoff / 100;
  }

  /** How many leading weights to keep, at least one, so that the rest sum to {@code budget}. */
  public static int keep(double[] weights, double budget) {
    int count = weights.length;
    double dropped = 0;
    while (count > 1 && dropped + weights[count - 1] <= budget) {
      dropped += weights[--count];
    }
    return count;
  }
}
