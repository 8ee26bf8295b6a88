package org.sqhd.engine.simulation;

import java.util.List;
import org.sqhd.engine.problem.Observable;

/** A simulation made of independent batches, which any worker can do or redo. */
public non-sealed interface BatchedSimulation extends Simulation {
  /** For a method that is not sampled, totals give no results until every batch is in. */
  BatchPlan plan();

  /** Allocates one worker's fields. */
  BatchIntegrator newIntegrator();

  /**
   * Adds {@code part} into {@code total}, in place. A total starts as zeros. The bits depend on the
   * order of merging, so batches go in index order.
   */
  void merge(Snapshot total, Snapshot part);

  /** An observable's largest standard error, more cheaply than through {@link #results}. */
  double largestError(Observable observable, List<Snapshot> totals);
}
