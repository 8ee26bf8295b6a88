package org.sqhd.engine.scheme;

import org.sqhd.engine.problem.TimeGrid;

/** Which kinetic flow of a step is meant. Between samples two halves fuse. */
public enum KineticSpan {
  /** From the step's start to its middle. */
  FIRST_HALF(0.5, -0.25),
  /** From the middle of the step before to this one's. */
  WHOLE(1, -0.5),
  /** From its middle to its end. */
  LAST_HALF(0.5, 0.25);

  private final double share;
  private final double offset;

  KineticSpan(double share, double offset) {
    this.share = share;
    this.offset = offset;
  }

  /** Its length, in steps. */
  double share() {
    return share;
  }

  double midpoint(TimeGrid time, int step) {
    return time.midpoint(step) + offset * time.stepSize(step);
  }
}
