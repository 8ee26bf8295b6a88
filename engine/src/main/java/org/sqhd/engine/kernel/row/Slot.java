package org.sqhd.engine.kernel.row;

/**
 * Where a row lies: site s is at {@code base + s × stride} of one of a program's arrays.
 *
 * @param summed whether each stretch of sites has one place instead, to which a store adds. The
 *     order of that sum depends on neither the lanes nor the threads
 */
public record Slot(int array, int base, int stride, boolean summed) {
  /** The sites of a stretch. Floats add so many with little loss. */
  public static final int STRETCH = 256;

  public Slot(int array, int base, int stride) {
    this(array, base, stride, false);
  }

  public int at(int site) {
    return base + (summed ? site / STRETCH : site) * stride;
  }
}
