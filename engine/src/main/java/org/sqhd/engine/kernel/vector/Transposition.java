package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/**
 * Moves consecutive lines of a single field to and from the lanes of a ring, by transposing squares
 * of four or eight doubles a side.
 */
final class Transposition {
  /** The lanes whose number has the bit 2 or 4, and the exchanges that flip that bit. */
  private static final VectorMask<Double> BIT_2 = VectorMask.fromLong(DOUBLES, 0xCC);

  private static final VectorMask<Double> BIT_4 = VectorMask.fromLong(DOUBLES, 0xF0);
  private static final VectorShuffle<Double> FLIP_2 = DOUBLES.shuffleFromOp(i -> (i ^ 2) % LANES);
  private static final VectorShuffle<Double> FLIP_4 = DOUBLES.shuffleFromOp(i -> (i ^ 4) % LANES);

  private Transposition() {}

  /** Whether lines of this many doubles can be moved. */
  static boolean takes(int length) {
    return LANES >= 4 && length >= LANES;
  }

  static void gather(double[] field, int from, int length, double[] ring, int to) {
    squares(field, from, length, LANES, ring, to, LANES, LANES * LANES, length / LANES);
    // The last square may overlap the one before.
    int last = length - LANES;
    if (length % LANES > 0) {
      squares(field, from + last, length, 0, ring, to + last * LANES, LANES, 0, 1);
    }
  }

  static void scatter(double[] ring, int from, double[] field, int to, int length) {
    squares(ring, from, LANES, LANES * LANES, field, to, length, LANES, length / LANES);
    int last = length - LANES;
    if (length % LANES > 0) {
      squares(ring, from + last * LANES, LANES, 0, field, to + last, length, 0, 1);
    }
  }

  /** A square's rows lie a {@code step} apart, and the squares a {@code pitch}. */
  private static void squares(
      double[] source,
      int from,
      int fromStep,
      int fromPitch,
      double[] target,
      int to,
      int toStep,
      int toPitch,
      int count) {
    if (LANES == 4) {
      fours(source, from, fromStep, fromPitch, target, to, toStep, toPitch, count);
    } else {
      eights(source, from, fromStep, fromPitch, target, to, toStep, toPitch, count);
    }
  }

  /** Each turn makes two rows, by blending shifted loads. */
  private static void fours(
      double[] source,
      int from,
      int fromStep,
      int fromPitch,
      double[] target,
      int to,
      int toStep,
      int toPitch,
      int count) {
    for (int k = 0; k < 2 * count; k++) {
      int first = from + (k >> 1) * fromPitch + 2 * (k & 1);
      int a = first & Tiles.INDEX;
      int b = (first + fromStep - 1) & Tiles.INDEX;
      int c = (first + 2 * fromStep - 2) & Tiles.INDEX;
      int d = (first + 3 * fromStep - 3) & Tiles.INDEX;
      int t = to + (k >> 1) * toPitch + 2 * (k & 1) * toStep;
      DoubleVector even =
          DoubleVector.fromArray(DOUBLES, source, a)
              .blend(DoubleVector.fromArray(DOUBLES, source, b), Tiles.ODD)
              .blend(
                  DoubleVector.fromArray(DOUBLES, source, c)
                      .blend(DoubleVector.fromArray(DOUBLES, source, d), Tiles.ODD),
                  BIT_2);
      DoubleVector odd =
          DoubleVector.fromArray(DOUBLES, source, a + 1)
              .blend(DoubleVector.fromArray(DOUBLES, source, b + 1), Tiles.ODD)
              .blend(
                  DoubleVector.fromArray(DOUBLES, source, c + 1)
                      .blend(DoubleVector.fromArray(DOUBLES, source, d + 1), Tiles.ODD),
                  BIT_2);
      even.intoArray(target, t);
      odd.intoArray(target, t + toStep);
    }
  }

  /**
   * Each turn makes the even rows or the odd ones. Shifted loads interleave two rows, and two
   * rounds of exchanges then transpose the four by four pairs.
   */
  private static void eights(
      double[] source,
      int from,
      int fromStep,
      int fromPitch,
      double[] target,
      int to,
      int toStep,
      int toPitch,
      int count) {
    for (int k = 0; k < 2 * count; k++) {
      int s = from + (k >> 1) * fromPitch + (k & 1);
      int t = to + (k >> 1) * toPitch + (k & 1) * toStep;
      DoubleVector a =
          DoubleVector.fromArray(DOUBLES, source, s)
              .blend(DoubleVector.fromArray(DOUBLES, source, s + fromStep - 1), Tiles.ODD);
      DoubleVector b =
          DoubleVector.fromArray(DOUBLES, source, s + 2 * fromStep)
              .blend(DoubleVector.fromArray(DOUBLES, source, s + 3 * fromStep - 1), Tiles.ODD);
      DoubleVector c =
          DoubleVector.fromArray(DOUBLES, source, s + 4 * fromStep)
              .blend(DoubleVector.fromArray(DOUBLES, source, s + 5 * fromStep - 1), Tiles.ODD);
      DoubleVector d =
          DoubleVector.fromArray(DOUBLES, source, s + 6 * fromStep)
              .blend(DoubleVector.fromArray(DOUBLES, source, s + 7 * fromStep - 1), Tiles.ODD);
      DoubleVector ab = b.blend(a, BIT_2).rearrange(FLIP_2);
      DoubleVector cd = d.blend(c, BIT_2).rearrange(FLIP_2);
      DoubleVector ab0 = a.blend(ab, BIT_2);
      DoubleVector ab1 = ab.blend(b, BIT_2);
      DoubleVector cd0 = c.blend(cd, BIT_2);
      DoubleVector cd1 = cd.blend(d, BIT_2);
      DoubleVector first = cd0.blend(ab0, BIT_4).rearrange(FLIP_4);
      DoubleVector second = cd1.blend(ab1, BIT_4).rearrange(FLIP_4);
      ab0.blend(first, BIT_4).intoArray(target, t);
      ab1.blend(second, BIT_4).intoArray(target, t + 2 * toStep);
      first.blend(cd0, BIT_4).intoArray(target, t + 4 * toStep);
      second.blend(cd1, BIT_4).intoArray(target, t + 6 * toStep);
    }
  }
}
