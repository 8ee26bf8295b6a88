package org.sqhd.engine.kernel;

import java.util.Optional;

/** Element-wise arithmetic on rows of numbers, for the running moments. */
public interface RowArithmetic {
  /** out[outAt + i] += scale × a[aAt + i] × b[bAt + i] for i below {@code length}. */
  void addProduct(
      double[] out, int outAt, double scale, double[] a, int aAt, double[] b, int bAt, int length);

  /** Welford's update: x[i] -= mean[meanAt + i], then mean[meanAt + i] += weight × x[i]. */
  void centre(double[] x, double[] mean, int meanAt, double weight, int length);

  /** A faster way to the same moments for a matrix, if the kernel has one. */
  default Optional<PairMoments> newPairMoments() {
    return Optional.empty();
  }
}
