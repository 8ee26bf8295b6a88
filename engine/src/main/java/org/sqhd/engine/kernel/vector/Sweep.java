package org.sqhd.engine.kernel.vector;

/**
 * An operation on a single field that treats each of its lines alone, and so may be done in any
 * pieces, by any threads, with the same bits.
 */
interface Sweep {
  /** The sites of a line. */
  default int points() {
    return 1;
  }

  /** From one site of a line to the next. */
  default int stride() {
    return 1;
  }

  /** The doubles that it needs in a tile, after {@link Lanes#PAD}. */
  int tileLength();

  /** Does the lines from {@code from} up to {@code to}. */
  void run(double[] field, int from, int to, double[] tile);

  /**
   * One along the last axis while the others are in their modes, the first axis's transforms being
   * outermost. Its pieces start at multiples of {@link Simd#LANES} lines.
   */
  interface BetweenTransforms extends Sweep {}
}
