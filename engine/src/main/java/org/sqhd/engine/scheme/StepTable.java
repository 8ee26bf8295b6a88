package org.sqhd.engine.scheme;

import java.util.function.Supplier;

/** Numbers that differ from step to step but are the same for every trajectory. */
@FunctionalInterface
public interface StepTable {
  /** A step's numbers, valid until the next call. Steps come in order, and may begin again. */
  double[] at(int step);

  /** The bytes that {@link #shared} will keep: all the steps if they fit comfortably, else none. */
  static long cachedBytes(int steps, long length) {
    double bytes = (double) steps * (Double.BYTES * length + 80);
    return bytes <= Runtime.getRuntime().maxMemory() / 10.0 ? (long) bytes : 0;
  }

  /**
   * Tables for the workers of a process: one that they share and that computes each step once, or,
   * if a table for all the steps of the run would take too much memory, one each. The numbers are
   * the same either way.
   *
   * @param first the first of the {@code steps} that will be asked for
   */
  static Supplier<StepTable> shared(
      int stepsOfRun, int first, int steps, long length, Supplier<StepTable> source) {
    if (length == 0 || cachedBytes(stepsOfRun, length) == 0) {
      return source;
    }
    StepTable cache = new StepCache(first, steps, source);
    return () -> cache;
  }
}
