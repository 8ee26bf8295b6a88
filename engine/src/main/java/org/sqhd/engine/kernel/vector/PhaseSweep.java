package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.Arrays;
import org.sqhd.engine.kernel.Lanes;

/**
 * {@link Kernel#kerrStep} and then {@link Kernel#multiplyBySite} on a single field, with
 * neighbouring sites in the lanes.
 *
 * @param factors empty if there are none
 */
record PhaseSweep(double rate, double shift, double[] factors) implements Sweep {
  /** The sites of a tile, each of which holds one of the field's in every lane. */
  private static final int TILE = 64;

  /** Where the last few sites of a piece, and their factors, are made up to a whole vector. */
  private static final int LAST = Lanes.PAD + TILE * SITE;

  @Override
  public int tileLength() {
    return (TILE + 2) * SITE;
  }

  @Override
  public void run(double[] field, int from, int to, double[] tile) {
    int site = from;
    while (to - site >= LANES) {
      int count = Math.min(TILE, (to - site) / LANES);
      turn(field, Lanes.PAD + 2 * site, factors, 2 * site, count, tile);
      site += count * LANES;
    }
    int rest = 2 * (to - site);
    if (rest > 0) {
      Arrays.fill(tile, LAST, LAST + 2 * SITE, 0);
      System.arraycopy(field, Lanes.PAD + 2 * site, tile, LAST, rest);
      if (factors.length > 0) {
        System.arraycopy(factors, 2 * site, tile, LAST + SITE, rest);
      }
      turn(tile, LAST, tile, LAST + SITE, 1, tile);
      System.arraycopy(tile, LAST, field, Lanes.PAD + 2 * site, rest);
    }
  }

  private void turn(double[] field, int at, double[] table, int tableAt, int count, double[] tile) {
    if (factors.length == 0
        || !VectorKerr.splitAndTurn(field, at, table, tableAt, tile, count, rate, shift)) {
      Tiles.split(field, at, SITE, tile, Lanes.PAD, SITE, count);
      VectorKerr.step(tile, Lanes.PAD + count * SITE, rate, shift);
      if (factors.length > 0) {
        Tiles.multiplySplit(tile, Lanes.PAD, table, tableAt, count);
      }
    }
    Tiles.join(tile, Lanes.PAD, SITE, field, at, count);
  }
}
