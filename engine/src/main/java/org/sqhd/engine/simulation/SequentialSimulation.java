package org.sqhd.engine.simulation;

import java.util.Optional;
import java.util.concurrent.Executor;
import org.sqhd.engine.numerics.storage.SavedState;

/** A simulation that is one deterministic evolution, and so stays on one machine. */
public non-sealed interface SequentialSimulation extends Simulation {
  /**
   * Begins at t = 0, or continues from {@link Evolution#save}.
   *
   * @param executor lends threads, so that with the caller up to {@code threads} work at once; the
   *     results do not depend on that number
   * @throws IllegalArgumentException if the saved state is not one of this problem
   */
  Evolution start(Optional<SavedState> saved, Executor executor, int threads);
}
