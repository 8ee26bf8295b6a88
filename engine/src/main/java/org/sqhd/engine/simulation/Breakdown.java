package org.sqhd.engine.simulation;

import org.sqhd.engine.problem.Method;
import org.sqhd.engine.result.Warning;

/**
 * The end of a method's validity: a spike, or the gradient catastrophe.
 *
 * @param step the first step, numbered from 1, that cannot be trusted: the horizon
 */
public record Breakdown(int step, double time) {
  /** The horizon of a run that has not broken down. */
  public static final int NO_HORIZON = Integer.MAX_VALUE;

  /** What to tell the user, given the time of the last sample kept. */
  public Warning warning(Method method, double validUntil) {
    return Warning.of(
        "breakdown",
        method == Method.EULER
            ? "%s reaches the gradient catastrophe at t = %.4g; samples after t = %.4g are"
                + " withheld. Use superfluid or gpe to follow the shock."
            : "%s broke down at t = %.4g, when a trajectory spiked; samples after t = %.4g are"
                + " withheld. For later times use bdg, lsqhd or twa.",
        method.key(),
        time,
        validUntil);
  }
}
