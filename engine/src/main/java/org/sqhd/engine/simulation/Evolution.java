package org.sqhd.engine.simulation;

import java.util.Optional;
import org.sqhd.engine.numerics.storage.SavedState;

/** A deterministic evolution in progress. Not for use by two threads at once. */
public interface Evolution {
  /** Does a piece of work that is short enough to wait for on Ctrl-C. */
  Event advance();

  /** The share of the work that is done, from 0 to 1. */
  double progress();

  /** The state between two calls of {@link #advance}, or empty if a resumed run must restart. */
  Optional<SavedState> save();

  /** What a piece of work led to. */
  sealed interface Event {}

  /** Nothing to report yet. */
  record Working() implements Event {}

  /** The next sample, starting with sample 0. The evolution ends with the last one. */
  record Sampled(Snapshot snapshot) implements Event {}

  /** The evolution ends here. */
  record BrokeDown(Breakdown breakdown) implements Event {}
}
