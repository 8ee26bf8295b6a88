package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Arithmetic on rows of n doubles, a whole number of vectors, at given places of an array r. Each
 * returns the lanes that it flags.
 */
final class RowOperations {
  private RowOperations() {}

  static int copy(
      double[] source, int from, int fromStep, double[] target, int to, int toStep, int n) {
    for (int k = 0, s = from, t = to; k < n; k += LANES, s += fromStep, t += toStep) {
      DoubleVector.fromArray(DOUBLES, source, s).intoArray(target, t);
    }
    return 0;
  }

  /** Adds each vector in turn to the one at {@code to}. */
  static int addTo(double[] r, int a, double[] target, int to, int n) {
    for (int k = 0; k < n; k += LANES) {
      DoubleVector.fromArray(DOUBLES, r, a + k)
          .add(DoubleVector.fromArray(DOUBLES, target, to))
          .intoArray(target, to);
    }
    return 0;
  }

  static int broadcast(double[] source, int from, int step, double[] r, int out, int n) {
    for (int k = 0, s = from; k < n; k += LANES, s += step) {
      DoubleVector.broadcast(DOUBLES, source[s]).intoArray(r, out + k);
    }
    return 0;
  }

  static int fill(double[] r, int out, double value, int n) {
    Arrays.fill(r, out, out + n, Simd.pack(value));
    return 0;
  }

  /** A bit for each lane in which a is not everywhere at most b. */
  static int above(double[] r, int a, int b, int n) {
    int flagged = 0;
    for (int k = 0; k < n; k += LANES) {
      if (!DoubleVector.fromArray(DOUBLES, r, a + k)
          .compare(VectorOperators.LE, DoubleVector.fromArray(DOUBLES, r, b + k))
          .allTrue()) {
        for (int lane = 0; lane < Simd.WIDTH; lane++) {
          flagged |= Simd.get(r, a + k, lane) <= Simd.get(r, b + k, lane) ? 0 : 1 << lane;
        }
      }
    }
    return flagged;
  }

  /** b where a ≤ 0, and c elsewhere. */
  static int select(double[] r, int out, int a, int b, int c, int n) {
    for (int k = 0; k < n; k += LANES) {
      DoubleVector.fromArray(DOUBLES, r, c + k)
          .blend(
              DoubleVector.fromArray(DOUBLES, r, b + k),
              DoubleVector.fromArray(DOUBLES, r, a + k).compare(VectorOperators.LE, Taylor.ZERO))
          .intoArray(r, out + k);
    }
    return 0;
  }

  static int scale(double[] r, int out, int a, double factor, int n) {
    for (int k = 0; k < n; k += LANES) {
      DoubleVector.fromArray(DOUBLES, r, a + k).mul(factor).intoArray(r, out + k);
    }
    return 0;
  }

  static int scaleAdd(double[] r, int out, int a, double factor, int b, int n) {
    for (int k = 0; k < n; k += LANES) {
      DoubleVector.fromArray(DOUBLES, r, a + k)
          .fma(DoubleVector.broadcast(DOUBLES, factor), DoubleVector.fromArray(DOUBLES, r, b + k))
          .intoArray(r, out + k);
    }
    return 0;
  }

  static int multiply(double[] r, int out, int a, int b, int n) {
    for (int k = 0; k < n; k += LANES) {
      DoubleVector.fromArray(DOUBLES, r, a + k)
          .mul(DoubleVector.fromArray(DOUBLES, r, b + k))
          .intoArray(r, out + k);
    }
    return 0;
  }

  /** ab + c. */
  static int multiplyAdd(double[] r, int out, int a, int b, int c, int n) {
    for (int k = 0; k < n; k += LANES) {
      DoubleVector.fromArray(DOUBLES, r, a + k)
          .fma(DoubleVector.fromArray(DOUBLES, r, b + k), DoubleVector.fromArray(DOUBLES, r, c + k))
          .intoArray(r, out + k);
    }
    return 0;
  }

  static int divide(double[] r, int out, int a, int b, int n) {
    for (int k = 0; k < n; k += LANES) {
      DoubleVector.fromArray(DOUBLES, r, a + k)
          .div(DoubleVector.fromArray(DOUBLES, r, b + k))
          .intoArray(r, out + k);
    }
    return 0;
  }

  static int sqrt(double[] r, int out, int a, int n) {
    for (int k = 0; k < n; k += LANES) {
      DoubleVector.fromArray(DOUBLES, r, a + k).sqrt().intoArray(r, out + k);
    }
    return 0;
  }

  static int sign(double[] r, int out, int a, int n) {
    long one = Double.doubleToRawLongBits(Simd.pack(1));
    for (int k = 0; k < n; k += LANES) {
      DoubleVector.fromArray(DOUBLES, r, a + k)
          .reinterpretAsLongs()
          .and(Simd.SIGNS)
          .or(one)
          .reinterpretAsDoubles()
          .intoArray(r, out + k);
    }
    return 0;
  }
}
