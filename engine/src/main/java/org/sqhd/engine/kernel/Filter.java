package org.sqhd.engine.kernel;

/** Multiplies the modes along one axis by fixed factors. Not for use by two threads at once. */
@FunctionalInterface
public interface Filter {
  void apply(double[] field);
}
