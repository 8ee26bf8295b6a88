package org.sqhd.engine.kernel.row;

/** Where a row lies: site s is at {@code base + s × stride} of one of a program's arrays. */
public record Slot(int array, int base, int stride) {
  public int at(int site) {
    return base + site * stride;
  }
}
