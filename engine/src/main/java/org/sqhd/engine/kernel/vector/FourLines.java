package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;

/**
 * Transposes four consecutive lines of a single field to and from the four lanes of a ring, by
 * blending shifted loads. With eight lanes this would take more loads than copying each number.
 */
final class FourLines {
  private static final VectorMask<Double> HIGH = VectorMask.fromLong(DOUBLES, 0b1100);

  private FourLines() {}

  /** Each line has {@code length} doubles, a multiple of four. */
  static void gather(double[] field, int from, int length, double[] ring, int to) {
    for (int k = 0; k < length; k += 2) {
      int a = (from + k) & Tiles.INDEX;
      int b = (from + k + length - 1) & Tiles.INDEX;
      int c = (from + k + 2 * length - 2) & Tiles.INDEX;
      int d = (from + k + 3 * length - 3) & Tiles.INDEX;
      int t = (to + 4 * k) & Tiles.INDEX;
      DoubleVector re =
          DoubleVector.fromArray(DOUBLES, field, a)
              .blend(DoubleVector.fromArray(DOUBLES, field, b), Tiles.ODD)
              .blend(
                  DoubleVector.fromArray(DOUBLES, field, c)
                      .blend(DoubleVector.fromArray(DOUBLES, field, d), Tiles.ODD),
                  HIGH);
      DoubleVector im =
          DoubleVector.fromArray(DOUBLES, field, a + 1)
              .blend(DoubleVector.fromArray(DOUBLES, field, b + 1), Tiles.ODD)
              .blend(
                  DoubleVector.fromArray(DOUBLES, field, c + 1)
                      .blend(DoubleVector.fromArray(DOUBLES, field, d + 1), Tiles.ODD),
                  HIGH);
      re.intoArray(ring, t);
      im.intoArray(ring, t + 4);
    }
  }

  static void scatter(double[] ring, int from, double[] field, int to, int length) {
    for (int k = 0; k < length; k += 4) {
      int s = (from + 4 * k) & Tiles.INDEX;
      DoubleVector a =
          DoubleVector.fromArray(DOUBLES, ring, s)
              .blend(DoubleVector.fromArray(DOUBLES, ring, s + 3), Tiles.ODD)
              .blend(
                  DoubleVector.fromArray(DOUBLES, ring, s + 6)
                      .blend(DoubleVector.fromArray(DOUBLES, ring, s + 9), Tiles.ODD),
                  HIGH);
      DoubleVector b =
          DoubleVector.fromArray(DOUBLES, ring, s + 1)
              .blend(DoubleVector.fromArray(DOUBLES, ring, s + 4), Tiles.ODD)
              .blend(
                  DoubleVector.fromArray(DOUBLES, ring, s + 7)
                      .blend(DoubleVector.fromArray(DOUBLES, ring, s + 10), Tiles.ODD),
                  HIGH);
      DoubleVector c =
          DoubleVector.fromArray(DOUBLES, ring, s + 2)
              .blend(DoubleVector.fromArray(DOUBLES, ring, s + 5), Tiles.ODD)
              .blend(
                  DoubleVector.fromArray(DOUBLES, ring, s + 8)
                      .blend(DoubleVector.fromArray(DOUBLES, ring, s + 11), Tiles.ODD),
                  HIGH);
      DoubleVector d =
          DoubleVector.fromArray(DOUBLES, ring, s + 3)
              .blend(DoubleVector.fromArray(DOUBLES, ring, s + 6), Tiles.ODD)
              .blend(
                  DoubleVector.fromArray(DOUBLES, ring, s + 9)
                      .blend(DoubleVector.fromArray(DOUBLES, ring, s + 12), Tiles.ODD),
                  HIGH);
      a.intoArray(field, to + k);
      b.intoArray(field, to + k + length);
      c.intoArray(field, to + k + 2 * length);
      d.intoArray(field, to + k + 3 * length);
    }
  }
}
