package org.sqhd.engine.scheme;

import org.sqhd.engine.problem.TimeGrid;

/** A state that advances by Strang splitting: K/2, L, K, L, … K, L, K/2 between two samples. */
public interface Splitting {
  /** The kinetic flow K of a step, numbered from 1. */
  void kinetic(int step, KineticSpan span);

  /** The local flow L of a step. Returns false if a trajectory has spiked. */
  boolean local(int step);

  /** Takes a step, with the half steps that fuse between samples. Returns false at a spike. */
  default boolean step(int step, TimeGrid time) {
    kinetic(step, time.endsAtSample(step - 1) ? KineticSpan.FIRST_HALF : KineticSpan.WHOLE);
    if (!local(step)) {
      return false;
    }
    if (time.endsAtSample(step)) {
      kinetic(step, KineticSpan.LAST_HALF);
    }
    return true;
  }
}
