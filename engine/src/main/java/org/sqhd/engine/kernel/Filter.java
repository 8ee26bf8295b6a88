package org.sqhd.engine.kernel;

/** Multiplies the modes of a field by factors. Not for use by two threads at once. */
@FunctionalInterface
public interface Filter {
  Filter IDENTITY = field -> {};

  void apply(double[] field);
}
