package org.sqhd.engine.splitting;

import java.util.function.Supplier;

/** Numbers that differ from step to step but are the same for every trajectory. */
@FunctionalInterface
public interface StepTable {
  /** A step's numbers, valid until the next call. Steps come in order, and may restart at 1. */
  double[] at(int step);

  /** The bytes that {@link #shared} will keep: all the steps if they fit comfortably, else none. */
  static long cachedBytes(int steps, long length) {
    double bytes = (double) steps * (Double.BYTES * length + 80);
    return bytes <= Runtime.getRuntime().maxMemory() / 10.0 ? (long) bytes : 0;
  }

  /**
   * Tables for the workers of a process: one that they share and that computes each step once, or,
   * if that would take too much memory, one each. The numbers are the same either way.
   */
  static Supplier<StepTable> shared(int steps, long length, Supplier<StepTable> source) {
    if (cachedBytes(steps, length) == 0) {
      return source;
    }
    StepTable cache = new StepCache(steps, source.get());
    return () -> cache;
  }
}
