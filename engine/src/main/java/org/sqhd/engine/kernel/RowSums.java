package org.sqhd.engine.kernel;

import org.sqhd.engine.kernel.row.Slot;

/**
 * Where a program adds up values over the sites, in each lane. Their totals go to the sites of an
 * array that is laid out as noise is. Threads may share it, each with arrays of its own.
 */
public final class RowSums {
  private final Lanes lanes;
  private final int[] places;

  /** 0 for a single site, which writes straight to the totals. */
  private final int stretches;

  /** Each row has a place among the totals. */
  public RowSums(Lanes lanes, int sites, int[] places) {
    this.lanes = lanes;
    this.places = places.clone();
    stretches = sites == 1 ? 0 : (sites - 1) / Slot.STRETCH + 1;
  }

  /** The output for a row, in a program's array of that number. */
  public Slot slot(int array, int row) {
    if (stretches == 0) {
      return lanes.noiseSlot(array, places[row], 1);
    }
    Slot first = lanes.noiseSlot(array, row, stretches);
    return new Slot(array, first.base(), first.stride(), true);
  }

  /** That array. */
  public double[] newParts(double[] totals) {
    return stretches == 0 ? totals : lanes.newNoise(places.length * stretches);
  }

  /** After each run: writes the totals, and empties the parts. */
  public void collect(double[] parts, double[] totals) {
    for (int row = 0; row < places.length && stretches > 0; row++) {
      lanes.gather(parts, row * stretches, stretches, totals, places[row]);
    }
  }
}
