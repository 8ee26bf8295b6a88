package org.sqhd.engine.mps;

/**
 * What truncation has cost.
 *
 * @param discarded the sum of all weights dropped
 * @param largest the most dropped in one update
 * @param atLimit the highest probability of a site holding as many atoms as it may
 * @param bondDimension the largest bond
 * @param occupation the highest occupation kept
 */
record Losses(double discarded, double largest, double atLimit, int bondDimension, int occupation) {
  static final Losses NONE = new Losses(0, 0, 0, 1, 0);

  /** How many numbers {@link #toArray} gives. */
  static final int LENGTH = 5;

  /** Of cutting a site whose occupations have these probabilities down to {@code kept} of them. */
  static Losses ofSite(double[] probabilities, int kept, Limits limits) {
    int limit = limits.occupation();
    return new Losses(0, 0, limit < probabilities.length ? probabilities[limit] : 0, 1, kept - 1);
  }

  static Losses ofBond(double discarded, Bond bond) {
    return new Losses(discarded, discarded, 0, bond.dimension(), 0);
  }

  static Losses fromArray(double[] values) {
    return new Losses(values[0], values[1], values[2], (int) values[3], (int) values[4]);
  }

  double[] toArray() {
    return new double[] {discarded, largest, atLimit, bondDimension, occupation};
  }

  Losses plus(Losses other) {
    return new Losses(
        discarded + other.discarded,
        Math.max(largest, other.largest),
        Math.max(atLimit, other.atLimit),
        Math.max(bondDimension, other.bondDimension),
        Math.max(occupation, other.occupation));
  }
}
