package org.sqhd.engine.formula;

import java.util.SplittableRandom;

final class RandomFormulas {
  private RandomFormulas() {}

  /** Any functions of small numbers and of those leaves. */
  static Formula of(SplittableRandom random, int depth, Formula... leaves) {
    if (depth == 0) {
      return random.nextBoolean() ? any(random, leaves) : Formula.of(random.nextInt(-6, 13) / 2.0);
    }
    return random.nextBoolean()
        ? Formula.apply(any(random, UnaryFunction.values()), of(random, depth - 1, leaves))
        : Formula.apply(
            any(random, BinaryFunction.values()),
            of(random, depth - 1, leaves),
            of(random, random.nextInt(depth), leaves));
  }

  private static <T> T any(SplittableRandom random, T[] options) {
    return options[random.nextInt(options.length)];
  }
}
