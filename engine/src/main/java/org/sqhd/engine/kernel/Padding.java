package org.sqhd.engine.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.numerics.fourier.Fft;

/**
 * Filters a ring of any size n on a larger, smooth one. A filter is a circular convolution, and on
 * at least 2n - 1 points its lags from 1 - n to n - 1 stay apart. An even filter is the same at the
 * first and the last, so 2n - 2 will do: 512 points for 257.
 */
public final class Padding {
  private final int points;
  private final int size;

  /** Of the ring and of the padded one; none if it needs no padding. */
  private final Fft[] transforms;

  /** For filters of a ring of that many points, which may all be {@code even}. */
  public Padding(int points, boolean even) {
    this.points = points;
    size = points == 1 ? 1 : size(points, even);
    transforms = size == points ? new Fft[0] : new Fft[] {new Fft(points), new Fft(size)};
  }

  public int size() {
    return size;
  }

  /** Turns the ring's factors, as (re, im) at the start of an array, into the padded ring's. */
  public void pad(double[] factors) {
    if (size == points) {
      return;
    }
    for (int i = 0; i < 2 * points; i++) {
      factors[i] /= points;
    }
    transforms[0].backward(factors);
    Arrays.fill(factors, 2 * points, 2 * size, 0);
    System.arraycopy(factors, 2, factors, 2 * (size - points + 1), 2 * (points - 1));
    transforms[1].forward(factors);
  }

  /** The size of the ring that is transformed for n points: n itself if it is smooth. */
  public static int size(int n, boolean even) {
    int size = RingPlan.smooth(n) ? n : 2 * n - (even ? 2 : 1);
    while (!RingPlan.smooth(size)) {
      size++;
    }
    return size;
  }

  /** The factors of that ring, whose extra points start at zero. */
  public static ComplexField factors(ComplexField factors) {
    int n = factors.sites();
    boolean even = even(factors.re()) && even(factors.im());
    int size = size(n, even);
    if (size == n) {
      return factors;
    }
    double[] wrapped = new double[2 * size];
    for (int k = 0; k < n; k++) {
      wrapped[2 * k] = factors.re()[k];
      wrapped[2 * k + 1] = factors.im()[k];
    }
    new Padding(n, even).pad(wrapped);
    ComplexField padded = ComplexField.zeros(size);
    Arrays.setAll(padded.re(), k -> wrapped[2 * k]);
    Arrays.setAll(padded.im(), k -> wrapped[2 * k + 1]);
    return padded;
  }

  private static boolean even(double[] factors) {
    return IntStream.range(1, factors.length)
        .allMatch(k -> factors[k] == factors[factors.length - k]);
  }
}
