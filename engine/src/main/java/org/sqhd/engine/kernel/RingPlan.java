package org.sqhd.engine.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.fourier.Fft;
import org.sqhd.engine.lattice.ComplexField;

/**
 * The passes that filter a ring of n = 2^a 3^b 5^c points in place: to modes, times the factors,
 * and back.
 *
 * <p>The prime powers of n act as separate dimensions (Good's prime-factor indexing), which needs
 * no twiddles between them. Modes stay in scrambled order, as only the factors need to know it.
 * Both directions put their twiddles before the butterfly, so one kind of pass serves all, and the
 * factors are the twiddles of the first pass back. Passes go depth first, to stay in cache.
 */
public final class RingPlan {
  /** Blocks of this many points fit the first-level cache with room to spare. */
  private static final int BLOCK = 128;

  private static final int[] PRIMES = {2, 3, 5};

  /**
   * Butterflies that each weight {@code radix} points and replace them by their DFT.
   *
   * @param backward whether to exchange re and im, which makes the DFT its inverse
   * @param points the butterflies' points in turn, scaled by the doubles a point
   * @param weights (re, im) for each of {@code points}; empty if all are 1
   */
  public record Pass(int radix, boolean backward, int[] points, double[] weights) {}

  /**
   * One digit of the mixed-radix position. Earlier stages are more significant.
   *
   * @param power the prime power that it belongs to
   * @param done the product of the earlier radices of that power
   * @param span the product of all later radices
   */
  private record Stage(int radix, int power, int done, int span) {
    int digit(int position) {
      return position / span % radix;
    }

    /** The product of the later radices of the same power. */
    int rest() {
      return power / done / radix;
    }
  }

  private final int size;
  private final int pointWidth;
  private final List<Stage> stages = new ArrayList<>();
  private final ComplexField scrambled;
  private final List<Pass> passes = new ArrayList<>();

  private RingPlan(ComplexField factors, int pointWidth) {
    size = factors.sites();
    this.pointWidth = pointWidth;
    int span = size;
    for (int prime : PRIMES) {
      int power = size / without(size, prime);
      for (int done = 1; done < power; ) {
        int radix = prime == 2 && power / done % 4 == 0 ? 4 : prime;
        span /= radix;
        stages.add(new Stage(radix, power, done, span));
        done *= radix;
      }
    }
    scrambled = ComplexField.zeros(size);
    for (int mode = 0; mode < size; mode++) {
      int position = 0;
      for (Stage stage : stages) {
        position += mode % stage.power / stage.done % stage.radix * stage.span;
      }
      scrambled.re()[position] = factors.re()[mode] / size;
      scrambled.im()[position] = factors.im()[mode] / size;
    }
    schedule(0, 0, size);
  }

  /** The passes for a smooth number of factors, in FFT order. */
  public static List<Pass> passes(ComplexField factors, int pointWidth) {
    return new RingPlan(factors, pointWidth).passes;
  }

  /** Whether a ring of this size has a plan. */
  public static boolean smooth(int size) {
    int rest = size;
    for (int prime : PRIMES) {
      rest = without(rest, prime);
    }
    return size > 1 && rest == 1;
  }

  /**
   * The factors of a smooth ring that filters a zero-padded ring of any size. A filter is a
   * circular convolution, and on at least 2n - 1 points the lags from 1 - n to n - 1 stay apart.
   */
  public static ComplexField padded(ComplexField factors) {
    int n = factors.sites();
    int size = paddedSize(n);
    double[] response = new double[2 * n];
    for (int k = 0; k < n; k++) {
      response[2 * k] = factors.re()[k] / n;
      response[2 * k + 1] = factors.im()[k] / n;
    }
    new Fft(n).backward(response);
    double[] wrapped = Arrays.copyOf(response, 2 * size);
    System.arraycopy(response, 2, wrapped, 2 * (size - n + 1), 2 * (n - 1));
    new Fft(size).forward(wrapped);
    ComplexField padded = ComplexField.zeros(size);
    Arrays.setAll(padded.re(), k -> wrapped[2 * k]);
    Arrays.setAll(padded.im(), k -> wrapped[2 * k + 1]);
    return padded;
  }

  /** The size of the ring that {@link #padded} uses for n points. */
  public static int paddedSize(int n) {
    int size = 2 * n - 1;
    while (!smooth(size)) {
      size++;
    }
    return size;
  }

  private static int without(int number, int prime) {
    return number % prime == 0 ? without(number / prime, prime) : number;
  }

  private void schedule(int level, int from, int length) {
    if (level == stages.size()) {
      return;
    }
    passes.add(pass(level, from, length, false));
    int part = length > BLOCK ? stages.get(level).span : length;
    for (int start = from; start < from + length; start += part) {
      schedule(level + 1, start, part);
    }
    passes.add(pass(level, from, length, true));
  }

  private Pass pass(int level, int from, int length, boolean backward) {
    Stage stage = stages.get(level);
    int[] points = new int[length];
    double[] weights = new double[2 * length];
    boolean weighted = false;
    int next = 0;
    for (int first = from; first < from + length; first++) {
      for (int leg = 0; leg < stage.radix && stage.digit(first) == 0; leg++, next++) {
        int position = first + leg * stage.span;
        points[next] = point(position) * pointWidth;
        if (backward && stage.span == 1) {
          // Conjugated, as the pass exchanges re and im.
          weights[2 * next] = scrambled.re()[position];
          weights[2 * next + 1] = -scrambled.im()[position];
          weighted = true;
        } else {
          long turns = leg * twiddle(stage, position, backward) % stage.power;
          weights[2 * next] = FastMath.cos(2 * Math.PI * turns / stage.power);
          weights[2 * next + 1] = -FastMath.sin(2 * Math.PI * turns / stage.power);
          weighted |= turns != 0;
        }
      }
    }
    return new Pass(stage.radix, backward, points, weighted ? weights : new double[0]);
  }

  /** Good's map from a position's digits to the point of the ring that holds it. */
  private int point(int position) {
    int point = 0;
    for (Stage stage : stages) {
      point += stage.digit(position) * stage.rest() * (size / stage.power);
    }
    return point % size;
  }

  /**
   * The exponent of exp(-2πi/power) on a butterfly's second leg. Going forward it is set by the
   * digits of the mode that are already known, going back by those of the site.
   */
  private long twiddle(Stage stage, int position, boolean backward) {
    long exponent = 0;
    for (Stage other : stages) {
      if (other.power == stage.power && backward && other.done > stage.done) {
        exponent += (long) other.digit(position) * other.rest() * stage.done;
      } else if (other.power == stage.power && !backward && other.done < stage.done) {
        exponent += (long) other.digit(position) * other.done * stage.rest();
      }
    }
    return exponent;
  }
}
