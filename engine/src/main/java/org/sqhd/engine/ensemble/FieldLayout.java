package org.sqhd.engine.ensemble;

import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.problem.Problem;

/** What an ensemble puts in the SIMD lanes. The problem alone decides, as the rounding differs. */
public enum FieldLayout {
  /** A trajectory in each lane. */
  TRAJECTORIES,

  /** Neighbouring lines of one trajectory, since a whole group would not fit the cache. */
  LINES;

  private static final long FEWEST_SITES_FOR_LINES = 1 << 18;

  public static FieldLayout of(Problem problem) {
    long sites = (long) problem.lattice().sites() * problem.components();
    return sites >= FEWEST_SITES_FOR_LINES && KernelChoice.fillsLanes(problem.lattice())
        ? LINES
        : TRAJECTORIES;
  }

  /** The trajectories in one array, on the machine that has the most. */
  public int width() {
    return this == LINES ? 1 : Lanes.MOST;
  }

  /** Workers do not share a trajectory, as each has its own. */
  Kernel of(Kernel kernel) {
    return this == LINES ? kernel.forSingleField(ParallelLoop.SERIAL) : kernel;
  }
}
