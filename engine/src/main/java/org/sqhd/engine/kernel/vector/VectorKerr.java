package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.ScalarKernel;

/** {@link Kernel#kerrStep} by Taylor series, with an exact path for lanes that turn too far. */
final class VectorKerr {
  /** The series' first omitted term is 2e-14 here. */
  private static final double LARGEST_ANGLE = 0.5;

  private VectorKerr() {}

  static void step(double[] field, double rate, double shift) {
    double room = LARGEST_ANGLE - Math.abs(shift);
    double limit = room > 0 ? room / Math.abs(rate) : -1;
    int at = sweep(field, Lanes.PAD, field.length, rate, shift, limit);
    while (at < field.length) {
      stepDenseSite(field, at, rate, shift, limit);
      at = sweep(field, at + SITE, field.length, rate, shift, limit);
    }
  }

  /** The other lanes still take the series, so that no lane depends on its neighbours. */
  private static void stepDenseSite(
      double[] field, int at, double rate, double shift, double limit) {
    double[] before = Arrays.copyOfRange(field, at, at + SITE);
    sweep(field, at, at + SITE, rate, shift, Double.POSITIVE_INFINITY);
    for (int lane = 0; lane < LANES; lane++) {
      double re = before[lane];
      double im = before[lane + LANES];
      if (Math.fma(re, re, im * im) > limit) {
        field[at + lane] = re;
        field[at + lane + LANES] = im;
        ScalarKernel.kerr(field, at + lane, LANES, rate, shift);
      }
    }
  }

  /** Steps sites until one has a density above the limit, and returns its index. */
  private static int sweep(
      double[] field, int from, int to, double rate, double shift, double limit) {
    for (int at = from; at < to; at += SITE) {
      DoubleVector re = DoubleVector.fromArray(DOUBLES, field, at);
      DoubleVector im = DoubleVector.fromArray(DOUBLES, field, at + LANES);
      DoubleVector density = re.fma(re, im.mul(im));
      if (density.compare(VectorOperators.GT, limit).anyTrue()) {
        return at;
      }
      DoubleVector angle = density.mul(-rate).add(shift);
      DoubleVector square = angle.mul(angle);
      DoubleVector cos = square.mul(1 / 479001600.0).add(-1 / 3628800.0);
      cos = cos.fma(square, DoubleVector.broadcast(DOUBLES, 1 / 40320.0));
      cos = cos.fma(square, DoubleVector.broadcast(DOUBLES, -1 / 720.0));
      cos = cos.fma(square, DoubleVector.broadcast(DOUBLES, 1 / 24.0));
      cos = cos.fma(square, DoubleVector.broadcast(DOUBLES, -1 / 2.0));
      cos = cos.fma(square, DoubleVector.broadcast(DOUBLES, 1.0));
      DoubleVector sin = square.mul(-1 / 39916800.0).add(1 / 362880.0);
      sin = sin.fma(square, DoubleVector.broadcast(DOUBLES, -1 / 5040.0));
      sin = sin.fma(square, DoubleVector.broadcast(DOUBLES, 1 / 120.0));
      sin = sin.fma(square, DoubleVector.broadcast(DOUBLES, -1 / 6.0));
      sin = sin.fma(square.mul(angle), angle);
      re.mul(cos).sub(im.mul(sin)).intoArray(field, at);
      re.fma(sin, im.mul(cos)).intoArray(field, at + LANES);
    }
    return to;
  }
}
