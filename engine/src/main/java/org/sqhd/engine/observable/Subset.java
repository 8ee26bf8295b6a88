package org.sqhd.engine.observable;

/**
 * The sets of trajectories that a snapshot averages over. The last two serve {@code
 * time.check-step}.
 */
public enum Subset {
  ALL,
  /** Those that are also integrated at half the step. */
  CHECKED,
  /** The same, at half the step. */
  REFINED
}
