package org.sqhd.engine.simulation;

/**
 * Estimated heap use in bytes.
 *
 * @param shared tables that all workers of a process share
 * @param worker one worker's fields and scratch space
 * @param moments one set of snapshots, all samples together
 */
public record Footprint(long shared, long worker, long moments) {
  /** Totals, estimates, a checkpoint being written and batches waiting for their turn. */
  private static final int COORDINATOR_COPIES = 6;

  /** The set being filled, and its encoded form. */
  private static final int WORKER_COPIES = 2;

  private static final long RUNTIME = 48L << 20;

  /** The heap for a coordinator with that many worker threads. */
  public long heap(int workers) {
    return RUNTIME
        + shared
        + COORDINATOR_COPIES * moments
        + workers * (worker + WORKER_COPIES * moments);
  }
}
