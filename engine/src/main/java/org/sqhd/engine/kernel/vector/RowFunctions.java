package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.hipparchus.util.FastMath;

/**
 * exp, cos and sin of a row by their Taylor series. A number too large for that is then redone
 * alone, so that no lane depends on its neighbours. Results must not take the arguments' place. No
 * lane is flagged.
 */
final class RowFunctions {
  /** Up to here the first omitted terms are 3e-14. */
  private static final double LARGEST = 0.5;

  private RowFunctions() {}

  static int exp(double[] r, int out, int a, int n) {
    if (expSeries(r, out, a, n)) {
      for (int k = 0; k < n; k++) {
        if (Math.abs(r[a + k]) > LARGEST) {
          r[out + k] = FastMath.exp(r[a + k]);
        }
      }
    }
    return 0;
  }

  static int cosSin(double[] r, int cos, int sin, int a, int n) {
    if (cosSinSeries(r, cos, sin, a, n)) {
      for (int k = 0; k < n; k++) {
        if (Math.abs(r[a + k]) > LARGEST) {
          r[cos + k] = FastMath.cos(r[a + k]);
          r[sin + k] = FastMath.sin(r[a + k]);
        }
      }
    }
    return 0;
  }

  /** The even and the odd terms apart, to halve the chain. Returns whether any number is large. */
  private static boolean expSeries(double[] r, int out, int a, int n) {
    boolean large = false;
    for (int k = 0; k < n; k += LANES) {
      DoubleVector x = DoubleVector.fromArray(DOUBLES, r, a + k);
      DoubleVector s = x.mul(x);
      large |= s.compare(VectorOperators.GT, LARGEST * LARGEST).anyTrue();
      DoubleVector even =
          s.mul(1 / 479001600.0)
              .add(1 / 3628800.0)
              .mul(s)
              .add(1 / 40320.0)
              .mul(s)
              .add(1 / 720.0)
              .mul(s)
              .add(1 / 24.0)
              .mul(s)
              .add(0.5)
              .mul(s)
              .add(1.0);
      DoubleVector odd =
          s.mul(1 / 39916800.0)
              .add(1 / 362880.0)
              .mul(s)
              .add(1 / 5040.0)
              .mul(s)
              .add(1 / 120.0)
              .mul(s)
              .add(1 / 6.0)
              .mul(s)
              .add(1.0);
      odd.fma(x, even).intoArray(r, out + k);
    }
    return large;
  }

  private static boolean cosSinSeries(double[] r, int cos, int sin, int a, int n) {
    boolean large = false;
    for (int k = 0; k < n; k += LANES) {
      DoubleVector x = DoubleVector.fromArray(DOUBLES, r, a + k);
      DoubleVector s = x.mul(x);
      large |= s.compare(VectorOperators.GT, LARGEST * LARGEST).anyTrue();
      s.mul(1 / 479001600.0)
          .add(-1 / 3628800.0)
          .mul(s)
          .add(1 / 40320.0)
          .mul(s)
          .add(-1 / 720.0)
          .mul(s)
          .add(1 / 24.0)
          .mul(s)
          .add(-0.5)
          .mul(s)
          .add(1.0)
          .intoArray(r, cos + k);
      s.mul(-1 / 39916800.0)
          .add(1 / 362880.0)
          .mul(s)
          .add(-1 / 5040.0)
          .mul(s)
          .add(1 / 120.0)
          .mul(s)
          .add(-1 / 6.0)
          .fma(s.mul(x), x)
          .intoArray(r, sin + k);
    }
    return large;
  }
}
