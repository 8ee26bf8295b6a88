package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;

import java.util.Optional;
import jdk.incubator.vector.DoubleVector;
import org.sqhd.engine.kernel.PairMoments;
import org.sqhd.engine.kernel.RowArithmetic;

/** Row arithmetic with sites in the lanes. The tails round exactly as the lanes do. */
final class VectorRows implements RowArithmetic {
  @Override
  public Optional<PairMoments> newPairMoments() {
    return Optional.of(new VectorPairs());
  }

  @Override
  public void addProduct(
      double[] out, int outAt, double scale, double[] a, int aAt, double[] b, int bAt, int length) {
    int i = 0;
    for (; i <= length - LANES; i += LANES) {
      DoubleVector.fromArray(DOUBLES, a, aAt + i)
          .mul(scale)
          .fma(
              DoubleVector.fromArray(DOUBLES, b, bAt + i),
              DoubleVector.fromArray(DOUBLES, out, outAt + i))
          .intoArray(out, outAt + i);
    }
    for (; i < length; i++) {
      out[outAt + i] = Math.fma(a[aAt + i] * scale, b[bAt + i], out[outAt + i]);
    }
  }

  @Override
  public void foldProducts(double[] a, double[] b, int length, double[] out) {
    for (int j = 0; j < out.length; j += LANES) {
      DoubleVector sum = DoubleVector.zero(DOUBLES);
      for (int i = j; i < length; i += out.length) {
        sum = DoubleVector.fromArray(DOUBLES, a, i).fma(DoubleVector.fromArray(DOUBLES, b, i), sum);
      }
      sum.intoArray(out, j);
    }
  }

  @Override
  public void centre(double[] x, double[] mean, int meanAt, double weight, int length) {
    int i = 0;
    for (; i <= length - LANES; i += LANES) {
      DoubleVector old = DoubleVector.fromArray(DOUBLES, mean, meanAt + i);
      DoubleVector deviation = DoubleVector.fromArray(DOUBLES, x, i).sub(old);
      deviation.intoArray(x, i);
      deviation.mul(weight).add(old).intoArray(mean, meanAt + i);
    }
    for (; i < length; i++) {
      x[i] -= mean[meanAt + i];
      mean[meanAt + i] += weight * x[i];
    }
  }
}
