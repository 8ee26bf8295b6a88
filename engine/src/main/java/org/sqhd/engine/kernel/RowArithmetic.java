package org.sqhd.engine.kernel;

import java.util.Optional;

/** Element-wise arithmetic on rows of numbers, for the running moments. */
public interface RowArithmetic {
  /** out[outAt + i] += scale × a[aAt + i] × b[bAt + i] for i below {@code length}. */
  void addProduct(
      double[] out, int outAt, double scale, double[] a, int aAt, double[] b, int bAt, int length);

  /**
   * Sets out[j] to Σ a[i] × b[i] over the i below {@code length} that leave j when divided by out's
   * length. That is a multiple of 8, and divides {@code length}.
   */
  default void foldProducts(double[] a, double[] b, int length, double[] out) {
    for (int j = 0; j < out.length; j++) {
      double sum = 0;
      for (int i = j; i < length; i += out.length) {
        sum += a[i] * b[i];
      }
      out[j] = sum;
    }
  }

  /** Welford's update: x[i] -= mean[meanAt + i], then mean[meanAt + i] += weight × x[i]. */
  void centre(double[] x, double[] mean, int meanAt, double weight, int length);

  /** A faster way to the same moments for a matrix, if the kernel has one. */
  default Optional<PairMoments> newPairMoments() {
    return Optional.empty();
  }
}
