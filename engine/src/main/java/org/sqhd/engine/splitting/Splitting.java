package org.sqhd.engine.splitting;

import org.sqhd.engine.problem.TimeGrid;

/** A state that advances by Strang splitting: K/2, L, K, L, … K, L, K/2 between two samples. */
public interface Splitting {
  /** The kinetic flow K. */
  void kinetic(boolean halfStep);

  /** The local flow L of a step, numbered from 1. Returns false if a trajectory has spiked. */
  boolean local(int step);

  /** Takes a step, with the half steps that fuse between samples. Returns false at a spike. */
  default boolean step(int step, TimeGrid time) {
    kinetic((step - 1) % time.stepsPerSample() == 0);
    if (!local(step)) {
      return false;
    }
    if (step % time.stepsPerSample() == 0) {
      kinetic(true);
    }
    return true;
  }
}
