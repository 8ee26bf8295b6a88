package org.sqhd.engine.mps.state;

import org.sqhd.engine.mps.hubbard.Limits;

/**
 * What truncation has cost.
 *
 * @param discarded the sum of all weights dropped
 * @param largest the most dropped in one update
 * @param atLimit the highest probability of a site holding as many atoms as it may
 * @param bondDimension the largest bond
 * @param occupation the highest occupation kept
 */
public record TruncationError(
    double discarded, double largest, double atLimit, int bondDimension, int occupation) {
  public static final TruncationError NONE = new TruncationError(0, 0, 0, 1, 0);

  /** How many numbers {@link #toArray} gives. */
  public static final int LENGTH = 5;

  /** Of cutting a site whose occupations have these probabilities down to {@code kept} of them. */
  public static TruncationError ofSite(double[] probabilities, int kept, Limits limits) {
    int limit = limits.occupation();
    return new TruncationError(
        0, 0, limit < probabilities.length ? probabilities[limit] : 0, 1, kept - 1);
  }

  public static TruncationError ofBond(double discarded, Bond bond) {
    return new TruncationError(discarded, discarded, 0, bond.dimension(), 0);
  }

  public static TruncationError fromArray(double[] values) {
    return new TruncationError(values[0], values[1], values[2], (int) values[3], (int) values[4]);
  }

  public double[] toArray() {
    return new double[] {discarded, largest, atLimit, bondDimension, occupation};
  }

  public TruncationError plus(TruncationError other) {
    return new TruncationError(
        discarded + other.discarded,
        Math.max(largest, other.largest),
        Math.max(atLimit, other.atLimit),
        Math.max(bondDimension, other.bondDimension),
        Math.max(occupation, other.occupation));
  }
}
