package org.sqhd.engine.simulation;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/** One worker's means of integrating batches. Not for use by two threads at once. */
public interface BatchIntegrator {
  /**
   * Integrates a batch: a pure function of the problem and the batch.
   *
   * @param horizon read at every step, and may only fall. That step and later ones are not taken; 0
   *     abandons the batch
   * @param snapshots receives, in order, at least every sample before both the final horizon and
   *     the batch's own breakdown, each in a new array. It may block
   * @return the batch's earliest breakdown, if one came before the horizon
   * @throws ArithmeticException if the numbers overflow in a method that has no breakdown
   */
  Optional<Breakdown> integrate(Batch batch, IntSupplier horizon, Consumer<Snapshot> snapshots);

  /** The share of the current batch that is done, or 0 between batches. Any thread may ask. */
  default double progress() {
    return 0;
  }
}
