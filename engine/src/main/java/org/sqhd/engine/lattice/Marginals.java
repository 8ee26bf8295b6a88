package org.sqhd.engine.lattice;

/** Sums of a value at each site, or of each mode, over all axes but one. */
public final class Marginals {
  private Marginals() {}

  /** The sums, as [axis][index along it]. */
  public static double[][] of(Lattice lattice, double[] values) {
    double[][] sums = new double[lattice.dimensions()][];
    double[] rest = values;
    // Each pass sums over the slowest axis that is left.
    for (int axis = 0; axis < sums.length; axis++) {
      int stride = lattice.stride(axis);
      double[] next = new double[stride];
      sums[axis] = new double[lattice.axis(axis).points()];
      for (int index = 0; index < sums[axis].length; index++) {
        double sum = 0;
        for (int i = 0; i < stride; i++) {
          sum += rest[index * stride + i];
          next[i] += rest[index * stride + i];
        }
        sums[axis][index] = sum;
      }
      rest = next;
    }
    return sums;
  }
}
