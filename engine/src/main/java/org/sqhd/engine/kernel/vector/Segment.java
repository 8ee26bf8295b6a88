package org.sqhd.engine.kernel.vector;

/** Some instructions of a {@link RowProgram}, run over a block of sites. It has no state. */
@FunctionalInterface
interface Segment {
  /**
   * Returns a bit for each lane that was flagged.
   *
   * @param registers register k of the block's j-th site is at PAD + k × pitch + j × LANES
   */
  int run(double[][] arrays, double[] uniforms, double[] registers, int first, int sites);
}
