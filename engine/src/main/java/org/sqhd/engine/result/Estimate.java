package org.sqhd.engine.result;

/**
 * Values with one standard error each, row-major over the axes. The error is 0 where nothing is
 * sampled. Both are NaN where the quantity is undefined, as g2 is where the density vanishes.
 */
public record Estimate(double[] value, double[] error) {
  public static Estimate exact(double[] value) {
    return new Estimate(value, new double[value.length]);
  }
}
