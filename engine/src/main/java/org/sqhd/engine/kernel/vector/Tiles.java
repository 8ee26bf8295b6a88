package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import org.sqhd.engine.kernel.Lanes;

/**
 * Loops over tiles: pieces of a field in the layout of lanes, [site][re, im][lane].
 *
 * <p>A single field is [site][re, im]. A vector's worth of its neighbouring sites becomes one site
 * of a tile by blending shifted loads, which needs no shuffle: the first half of them go to the
 * even lanes, and the second half to the odd ones.
 */
final class Tiles {
  static final VectorMask<Double> ODD = VectorMask.fromLong(DOUBLES, 0xAA);

  /**
   * Leaves any site's place in a field as it is, and shows C2 that adding to it cannot overflow.
   */
  static final int INDEX = (1 << 30) - 1;

  private Tiles() {}

  /**
   * Fills {@code count} sites of a tile, {@code pitch} apart, from every {@code step} of a field.
   */
  static void split(
      double[] field, int from, int step, double[] tile, int to, int pitch, int count) {
    for (int k = 0; k < count; k++) {
      int s = (from + k * step) & INDEX;
      int t = (to + k * pitch) & INDEX;
      DoubleVector re =
          DoubleVector.fromArray(DOUBLES, field, s)
              .blend(DoubleVector.fromArray(DOUBLES, field, s + LANES - 1), ODD);
      DoubleVector im =
          DoubleVector.fromArray(DOUBLES, field, s + 1)
              .blend(DoubleVector.fromArray(DOUBLES, field, s + LANES), ODD);
      re.intoArray(tile, t);
      im.intoArray(tile, t + LANES);
    }
  }

  /** The inverse of {@link #split}. */
  static void join(double[] tile, int from, int pitch, double[] field, int to, int count) {
    for (int k = 0; k < count; k++) {
      int s = (from + k * pitch) & INDEX;
      int t = (to + k * SITE) & INDEX;
      DoubleVector first =
          DoubleVector.fromArray(DOUBLES, tile, s)
              .blend(DoubleVector.fromArray(DOUBLES, tile, s + LANES - 1), ODD);
      DoubleVector second =
          DoubleVector.fromArray(DOUBLES, tile, s + 1)
              .blend(DoubleVector.fromArray(DOUBLES, tile, s + LANES), ODD);
      first.intoArray(field, t);
      second.intoArray(field, t + LANES);
    }
  }

  /** The same from the tile's sites at these places to every {@code step} of the field. */
  static void join(double[] tile, int[] places, double[] field, int to, int step) {
    for (int k = 0; k < places.length; k++) {
      int s = (Lanes.PAD + places[k]) & INDEX;
      int t = (to + k * step) & INDEX;
      DoubleVector first =
          DoubleVector.fromArray(DOUBLES, tile, s)
              .blend(DoubleVector.fromArray(DOUBLES, tile, s + LANES - 1), ODD);
      DoubleVector second =
          DoubleVector.fromArray(DOUBLES, tile, s + 1)
              .blend(DoubleVector.fromArray(DOUBLES, tile, s + LANES), ODD);
      first.intoArray(field, t);
      second.intoArray(field, t + LANES);
    }
  }

  /** Adds the second half of a row's sites to the first, until {@code left} of them are left. */
  static void fold(double[] tile, int start, int sites, int left) {
    for (int half = sites / 2; half >= left; half /= 2) {
      for (int k = 0; k < half; k++) {
        int at = start + k * SITE;
        DoubleVector.fromArray(DOUBLES, tile, at)
            .add(DoubleVector.fromArray(DOUBLES, tile, at + half * SITE))
            .intoArray(tile, at);
      }
    }
  }

  /** Multiplies all lanes of each site by its factor; {@code factors} is (re, im) for each. */
  static void multiplyBySite(double[] tile, int start, double[] factors) {
    for (int i = 0; i < factors.length; i += 2) {
      int at = start + i * LANES;
      DoubleVector re = DoubleVector.fromArray(DOUBLES, tile, at);
      DoubleVector im = DoubleVector.fromArray(DOUBLES, tile, at + LANES);
      re.mul(factors[i]).sub(im.mul(factors[i + 1])).intoArray(tile, at);
      re.mul(factors[i + 1]).add(im.mul(factors[i])).intoArray(tile, at + LANES);
    }
  }

  static void copy(
      double[] source,
      int from,
      int fromStep,
      double[] target,
      int to,
      int toStep,
      int sites,
      double sign) {
    for (int j = 0, s = from, t = to; j < sites; j++, s += fromStep, t += toStep) {
      DoubleVector.fromArray(DOUBLES, source, s).mul(sign).intoArray(target, t);
      DoubleVector.fromArray(DOUBLES, source, s + LANES).mul(sign).intoArray(target, t + LANES);
    }
  }
}
