package org.sqhd.engine.simulation;

import java.util.Optional;
import java.util.function.Supplier;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.numerics.storage.SavedState;

/** Follows the long work before a run's first step, can stop it, and keeps what it has found. */
public interface Preparation {
  /** Shows nothing, never stops, and keeps nothing. */
  Preparation UNWATCHED = new Preparation() {};

  /** Whether work that serves only the warnings is worth doing. */
  default boolean reports() {
    return true;
  }

  /**
   * Called at least every second or so. It throws an unchecked exception to stop the work.
   *
   * @param activity for a person: "finding the ground state"
   * @param share how much of that is done, from 0 to 1
   */
  default void progress(String activity, double share) {}

  /** Whether a trial that was the whole run may stand for it. It cannot be timed then. */
  default boolean reusesTrial() {
    return true;
  }

  /** Whether the run follows, so that what only judges its results is worth finding. */
  default boolean precedesRun() {
    return true;
  }

  /** The threads that the work may use. No result depends on them. */
  default ParallelLoop threads() {
    return ParallelLoop.SERIAL;
  }

  /** What an earlier attempt at this problem last kept under that name. */
  default Optional<SavedState> recall(String name) {
    return Optional.empty();
  }

  /**
   * Whether unfinished work should be kept now: a checkpoint is due, or the next call of {@link
   * #progress} will stop it. Going on from what was kept must give an undisturbed run's bits.
   */
  default boolean due() {
    return false;
  }

  /** Work that need not be done again in this process for an equal key of that type. */
  default <T> T once(Class<T> type, Object key, Supplier<T> work) {
    return work.get();
  }

  /** Keeps finished work, or unfinished work when that is {@link #due}. */
  default void keep(String name, SavedState state) {}
}
