package org.sqhd.engine.ensemble;

import java.util.Locale;
import java.util.Map;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.NumericsLabel;

/** Names everything outside the scenario that decides the bits of a snapshot. */
final class Numerics {
  /** Raise it with any change to the rounding of a snapshot. Stored runs still go on. */
  private static final int ROUNDING = 2;

  /**
   * The methods that are past version 1. Raise a method's version with any change to its noise, its
   * scheme or the meaning of its snapshots: that locks out its stored runs.
   */
  private static final Map<Method, Integer> VERSIONS = Map.of();

  private Numerics() {}

  /** In the form that {@link NumericsLabel} reads. */
  static String of(Problem problem, Kernel kernel) {
    return String.format(
        Locale.ROOT,
        "numerics %d, %s kernel, rounding %d",
        VERSIONS.getOrDefault(problem.method(), 1),
        kernel.name(),
        ROUNDING);
  }
}
