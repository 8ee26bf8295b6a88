package org.sqhd.engine.problem;

import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * Truncations of the {@code mps} method. An absent one adapts to the problem.
 *
 * @param bondDimension the most Schmidt states kept at a bond
 * @param cutoff the largest weight discarded in one truncation
 * @param maxOccupation the most atoms on one site
 */
public record MpsSettings(
    OptionalInt bondDimension, OptionalDouble cutoff, OptionalInt maxOccupation) {
  public static final MpsSettings ADAPTIVE =
      new MpsSettings(OptionalInt.empty(), OptionalDouble.empty(), OptionalInt.empty());
}
