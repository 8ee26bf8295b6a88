package org.sqhd.engine.kernel;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.ComplexField;

/**
 * The passes that filter a ring of n = 2^a 3^b 5^c points in place: to modes, times the factors,
 * and back.
 *
 * <p>On a small ring the prime powers of n act as separate dimensions (Good's prime-factor
 * indexing), which needs no twiddles between them. Modes stay in scrambled order, as only the
 * factors need to know it. Both directions put their twiddles before the butterfly, so they share
 * their code, and the innermost pass goes there and back in registers. Passes go depth first, to
 * stay in cache.
 */
public final class RingPlan {
  /** Blocks of this many points fit the first-level cache. */
  private static final int BLOCK = 320;

  /**
   * Prime-factor indexing scatters a block over the ring, which on larger ones misses the cache.
   */
  private static final int LARGEST_SCATTERED = 960;

  private static final double[] NONE = new double[0];

  /**
   * Butterflies that each twiddle {@code radix} points and replace them by their DFT. Radix 12 is
   * the 3 × 4 DFT.
   *
   * @param backward whether the DFT is the inverse one; with factors, whether it is left out
   * @param points the butterflies' points in turn, scaled by the doubles a point
   * @param twiddles (re, im) for each of {@code points}; empty if all are 1
   * @param factors the same, applied after the DFT and followed by its inverse; empty but in the
   *     innermost passes
   */
  public record Pass(
      int radix, boolean backward, int[] points, double[] twiddles, double[] factors) {
    public Pass withTables(UnaryOperator<double[]> change) {
      return new Pass(radix, backward, points, change.apply(twiddles), change.apply(factors));
    }
  }

  /**
   * One digit of the mixed-radix position. Earlier stages are more significant.
   *
   * @param power the size of its dimension: a prime power, or the whole of a large ring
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
  private final boolean fused;
  private final List<Stage> stages = new ArrayList<>();
  private final ComplexField scrambled;
  private final List<Pass> passes = new ArrayList<>();

  private RingPlan(ComplexField factors, int pointWidth, boolean fused) {
    this.fused = fused;
    size = factors.sites();
    this.pointWidth = pointWidth;
    int span = size;
    for (int prime : new int[] {3, 2, 5}) {
      int primePower = size / without(size, prime);
      int before = size / span;
      for (int done = 1; done < primePower; ) {
        int left = primePower / done;
        int radix = prime == 2 ? binaryRadix(left, span == left) : prime;
        span /= radix;
        stages.add(
            size <= LARGEST_SCATTERED
                ? new Stage(radix, primePower, done, span)
                : new Stage(radix, size, before * done, span));
        done *= radix;
      }
    }
    scrambled = ComplexField.zeros(size);
    for (int mode = 0; mode < size; mode++) {
      int position = position(mode);
      scrambled.re()[position] = factors.re()[mode] / size;
      scrambled.im()[position] = factors.im()[mode] / size;
    }
    schedule(0, 0, size);
  }

  private int position(int mode) {
    int position = 0;
    for (Stage stage : stages) {
      position += mode % stage.power / stage.done % stage.radix * stage.span;
    }
    return position;
  }

  /** Eights and then fours; a ring's innermost pass is at most a four. */
  private static int binaryRadix(int left, boolean innermost) {
    int bits = Integer.numberOfTrailingZeros(left);
    if (bits <= 2) {
      return left;
    }
    int outer = innermost ? bits - 2 : bits;
    return outer == 1 ? 2 : outer == 2 || outer == 4 ? 4 : 8;
  }

  /**
   * The passes for a {@link #smooth} number of factors, in FFT order.
   *
   * @param fused whether the largest butterflies are one pass or two; the bits are the same
   */
  public static List<Pass> passes(ComplexField factors, int pointWidth, boolean fused) {
    return new RingPlan(factors, pointWidth, fused).passes;
  }

  /**
   * The passes of a forward DFT, the point of the ring at which they leave each mode, and the
   * passes that take the modes back from there, short of 1/n.
   */
  public record Transform(List<Pass> passes, int[] pointOfMode, List<Pass> inverse) {}

  /** The two halves of a filter's {@link #passes}. */
  public static Transform transform(int size, int pointWidth, boolean fused) {
    if (size == 1) {
      return new Transform(List.of(), new int[1], List.of());
    }
    RingPlan plan = new RingPlan(ComplexField.zeros(size), pointWidth, fused);
    return new Transform(
        plan.passes.stream()
            .filter(pass -> !pass.backward)
            .map(pass -> new Pass(pass.radix, false, pass.points, pass.twiddles, NONE))
            .toList(),
        IntStream.range(0, size).map(mode -> plan.point(plan.position(mode))).toArray(),
        plan.passes.stream()
            .filter(pass -> pass.backward || pass.factors.length > 0)
            .map(p -> p.factors.length > 0 ? new Pass(p.radix, true, p.points, NONE, NONE) : p)
            .toList());
  }

  /** Whether a ring of this size has a plan. */
  public static boolean smooth(int size) {
    return size > 1 && without(without(without(size, 2), 3), 5) == 1;
  }

  private static int without(int number, int prime) {
    return number % prime == 0 ? without(number / prime, prime) : number;
  }

  private void schedule(int level, int from, int length) {
    Stage stage = stages.get(level);
    if (stage.span == 1) {
      addCentre(pass(stage, stage.radix, from, length, false));
      return;
    }
    Stage next = stages.get(level + 1);
    boolean twelve = stage.power == 3 && next.power == 4 && next.span > 1;
    Stage last = twelve ? next : stage;
    addOuter(stage, last, from, length, false);
    int part = length > BLOCK ? last.span : length;
    for (int start = from; start < from + length; start += part) {
      schedule(level + (twelve ? 2 : 1), start, part);
    }
    addOuter(stage, last, from, length, true);
  }

  private void addCentre(Pass centre) {
    if (centre.radix < 5 || fused) {
      passes.add(centre);
    } else {
      passes.add(new Pass(centre.radix, false, centre.points, centre.twiddles, NONE));
      passes.add(new Pass(centre.radix, true, centre.points, NONE, centre.factors));
    }
  }

  /** One stage, or the three and the four that make a twelve. */
  private void addOuter(Stage first, Stage last, int from, int length, boolean backward) {
    if (first.equals(last)) {
      passes.add(pass(first, first.radix, from, length, backward));
    } else if (fused) {
      passes.add(pass(last, 12, from, length, backward));
    } else {
      passes.add(pass(last, 4, from, length, backward));
      passes.add(pass(first, 3, from, length, backward));
    }
  }

  private Pass pass(Stage stage, int radix, int from, int length, boolean backward) {
    int[] points = new int[length];
    double[] twiddles = new double[2 * length];
    double[] factors = stage.span == 1 ? new double[2 * length] : NONE;
    boolean twiddled = false;
    int next = 0;
    // In the order of memory. With long strides the processor prefetches far past the field's end,
    // where another worker's field may lie.
    List<Integer> firsts =
        IntStream.range(from, from + length)
            .filter(first -> first / stage.span % radix == 0)
            .boxed()
            .sorted(Comparator.comparingInt(this::point))
            .toList();
    for (int first : firsts) {
      for (int leg = 0; leg < radix; leg++, next++) {
        int position = first + leg * stage.span;
        points[next] = point(position) * pointWidth;
        long turns = leg * twiddle(stage, position, backward) % stage.power;
        twiddles[2 * next] = FastMath.cos(2 * Math.PI * turns / stage.power);
        twiddles[2 * next + 1] = -FastMath.sin(2 * Math.PI * turns / stage.power);
        twiddled |= turns != 0;
        if (factors.length > 0) {
          factors[2 * next] = scrambled.re()[position];
          factors[2 * next + 1] = scrambled.im()[position];
        }
      }
    }
    return new Pass(radix, backward, points, twiddled ? twiddles : NONE, factors);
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
