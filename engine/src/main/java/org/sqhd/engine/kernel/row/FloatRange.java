package org.sqhd.engine.kernel.row;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.sqhd.engine.formula.RandomParameter;
import org.sqhd.engine.kernel.row.Value.Kind;
import org.sqhd.engine.lattice.Lattice;

/**
 * Rewrites arithmetic so that it stays within the range of floats, in any units: in SI a coupling
 * is 1e-51, and a density's square 1e40. Each value is computed over a power of two near its size,
 * which changes no digit. Those powers mostly join the parameters, which are tabulated as doubles.
 */
public final class FloatRange {
  /** Powers of two. They leave a float room for the cube of 1e9 atoms a cell. */
  private static final int WINDOW = 32;

  /** Arithmetic that stays within so many is left as it is. */
  private static final int ORDINARY = 48;

  /** The true value is this one times 2^exponent. */
  private record Scaled(Value value, int exponent) {}

  /** log2 of a rough bound on each value, or -∞ if it is always zero. */
  private final Map<Value, Double> sizes = new HashMap<>();

  private final Map<Value, Scaled> natural = new HashMap<>();
  private final boolean needed;

  /**
   * For these results and limits, with parameters that are taken at those times.
   *
   * @param inputs the typical size of the numbers in a slot
   */
  public FloatRange(
      Collection<Value> results,
      Collection<Value> limits,
      Lattice lattice,
      double[] times,
      ToDoubleFunction<Slot> inputs) {
    List<Value> roots = new ArrayList<>(results);
    roots.addAll(limits);
    List<Value> all = Graph.ancestry(roots, FloatRange::isUniform);
    measure(all.stream().filter(FloatRange::isUniform).toList(), times);
    all.forEach(value -> sizes.putIfAbsent(value, estimate(value, lattice, times, inputs)));
    needed = Graph.ancestry(results, FloatRange::isParameter).stream().anyMatch(this::isExtreme);
    // In order, so that no long chain of values is followed by recursion.
    all.stream().filter(value -> needed && !isParameter(value)).forEach(this::natural);
  }

  /** A random parameter's draws are handed to a program over this power of two. */
  public static int exponent(RandomParameter parameter) {
    return exponent(size(parameter));
  }

  /** A power of two near the largest of some results; 1 if they are always zero. */
  public double unit(Collection<Value> results) {
    return Math.scalb(1.0, nearest(results.stream().mapToDouble(this::size).max().orElseThrow()));
  }

  /** The same number, by arithmetic that a float can hold. */
  public Value fitted(Value result) {
    return needed ? over(result, 0) : result;
  }

  public Computation.Bound fitted(Computation.Bound bound) {
    if (!needed) {
      return bound;
    }
    Scaled value = natural(bound.value());
    return new Computation.Bound(value.value, over(bound.limit(), value.exponent));
  }

  private static boolean isParameter(Value value) {
    return (value.dependence & (Value.TRAJECTORY | Value.DRAWS)) == 0;
  }

  private static boolean isUniform(Value value) {
    return (value.dependence & ~Value.TIME) == 0;
  }

  /** A small product of ordinary numbers may vanish, as nothing could make it matter again. */
  private boolean isExtreme(Value value) {
    boolean given = isParameter(value) || value.operands.isEmpty();
    return Double.isFinite(size(value)) && (given ? Math.abs(size(value)) : size(value)) > ORDINARY;
  }

  private void measure(List<Value> uniform, double[] times) {
    Uniforms numbers = new Uniforms(uniform, times[0]);
    boolean driven = uniform.stream().anyMatch(value -> value.dependence != 0);
    double[] largest = new double[uniform.size()];
    for (int k = 0; k < (driven ? times.length : 1); k++) {
      double[] now = numbers.at(times[k]);
      Arrays.setAll(largest, i -> Math.max(largest[i], Math.abs(now[i])));
    }
    for (int i = 0; i < largest.length; i++) {
      sizes.put(uniform.get(i), log2(largest[i]));
    }
  }

  private double estimate(
      Value value, Lattice lattice, double[] times, ToDoubleFunction<Slot> inputs) {
    return switch (value.kind) {
      case CONSTANT -> log2(value.constant());
      case FORMULA -> isUniform(value) ? size(value) : profile(value, lattice, times);
      case INPUT -> log2(inputs.applyAsDouble(value.slot()));
      case RANDOM -> size((RandomParameter) value.formula());
      case TABLE, SIGN, EXP, COS -> 0;
      case SIN -> Math.min(0, left(value));
      case COPY, NEGATE -> left(value);
      case ADD, SUBTRACT -> Math.max(left(value), right(value));
      case SELECT -> size(value.operands.get(1));
      case MULTIPLY -> left(value) + right(value);
      case DIVIDE -> Double.isFinite(right(value)) ? left(value) - right(value) : 0;
      case SQRT -> left(value) / 2;
      case FUNCTION -> function(value);
    };
  }

  private static double profile(Value value, Lattice lattice, double[] times) {
    double[] profile = new double[lattice.sites()];
    double largest = 0;
    int stride = SiteTable.isDriven(value) ? times.length / 16 + 1 : times.length;
    for (int k = 0; k < times.length; k += stride) {
      lattice.sample(value.formula().profileAt(times[k]), profile);
      for (double number : profile) {
        largest = Double.isFinite(number) ? Math.max(largest, Math.abs(number)) : largest;
      }
    }
    return log2(largest);
  }

  /** A power, a minimum or the like carries units, and is as far out as its operands are. */
  private double function(Value value) {
    double a = Math.scalb(1.0, (int) left(value));
    double b =
        value.right().kind == Kind.CONSTANT
            ? value.right().constant()
            : Math.scalb(1.0, (int) right(value));
    double size = log2(value.evaluate(a, b));
    double farthest = Math.max(Math.abs(left(value)), Math.abs(right(value)));
    return Double.isFinite(size) && Math.abs(size) <= 8 * farthest ? size : 0;
  }

  private static double size(RandomParameter parameter) {
    return log2(Math.abs(parameter.mean()) + parameter.deviation());
  }

  private static double log2(double number) {
    return number == 0 ? Double.NEGATIVE_INFINITY : Math.getExponent(number);
  }

  private double size(Value value) {
    return sizes.getOrDefault(value, 0.0);
  }

  private double left(Value value) {
    return size(value.left());
  }

  private double right(Value value) {
    return size(value.right());
  }

  private static int exponent(double size) {
    return Math.abs(size) > WINDOW ? nearest(size) : 0;
  }

  private static int nearest(double size) {
    return Double.isFinite(size) ? (int) Math.max(-1000, Math.min(1000, size)) : 0;
  }

  /** The value over 2^exponent. */
  private Value over(Value value, int exponent) {
    if (isParameter(value)) {
      return value.times(Math.scalb(1.0, -exponent));
    }
    Scaled own = natural(value);
    if (own.exponent == exponent) {
      return own.value;
    }
    if (value.kind == Kind.NEGATE) {
      return over(value.left(), exponent).negate();
    }
    return hasFactor(value)
        ? withFactor(value, exponent)
        : own.value.times(Math.scalb(1.0, own.exponent - exponent));
  }

  private static boolean hasFactor(Value value) {
    return value.kind == Kind.MULTIPLY && (isParameter(value.left()) || isParameter(value.right()));
  }

  private Value withFactor(Value product, int exponent) {
    boolean first = isParameter(product.left());
    Scaled other = natural(first ? product.right() : product.left());
    Value factor = first ? product.left() : product.right();
    return other.value.times(over(factor, exponent - other.exponent));
  }

  /** The form of a value that takes the least arithmetic. */
  private Scaled natural(Value value) {
    Scaled known = natural.get(value);
    if (known == null) {
      known = isParameter(value) ? at(value, exponent(size(value))) : rewrite(value);
      natural.put(value, known);
    }
    return known;
  }

  private Scaled at(Value value, int exponent) {
    return new Scaled(over(value, exponent), exponent);
  }

  private Scaled rewrite(Value value) {
    Graph graph = value.graph;
    int own = exponent(size(value));
    return switch (value.kind) {
      case CONSTANT, FORMULA, INPUT, TABLE -> new Scaled(value, 0);
      case RANDOM -> new Scaled(value, own);
      case COPY -> {
        Scaled a = natural(value.left());
        yield new Scaled(graph.copy(a.value), a.exponent);
      }
      case NEGATE -> {
        Scaled a = natural(value.left());
        yield new Scaled(a.value.negate(), a.exponent);
      }
      case ADD, SUBTRACT -> sum(value, left(value) >= right(value) ? value.left() : value.right());
      case SELECT -> {
        int exponent = natural(value.operands.get(1)).exponent;
        yield new Scaled(
            over(value.operands.get(1), exponent)
                .within(margin(value.left()), over(value.right(), exponent)),
            exponent);
      }
      case MULTIPLY ->
          hasFactor(value) ? new Scaled(withFactor(value, own), own) : product(value, 1);
      case DIVIDE -> product(value, -1);
      case SQRT -> {
        int half = natural(value.left()).exponent / 2;
        yield new Scaled(over(value.left(), 2 * half).sqrt(), half);
      }
      case SIGN -> new Scaled(natural(value.left()).value.sign(), 0);
      case EXP, COS, SIN -> new Scaled(graph.apply(value.kind, over(value.left(), 0)), 0);
      case FUNCTION -> {
        Scaled a = natural(value.left());
        Scaled b = natural(value.right());
        DoubleBinaryOperator function = value.function();
        DoubleBinaryOperator scaled =
            (x, y) ->
                Math.scalb(
                    function.applyAsDouble(Math.scalb(x, a.exponent), Math.scalb(y, b.exponent)),
                    -own);
        yield new Scaled(a.value.apply(scaled, b.value), own);
      }
    };
  }

  /** A number of the same sign. A limit may overflow in it, but what it limits must not vanish. */
  private Value margin(Value value) {
    if (value.kind == Kind.NEGATE) {
      return margin(value.left()).negate();
    }
    if (value.kind != Kind.ADD && value.kind != Kind.SUBTRACT) {
      return natural(value).value;
    }
    return sum(value, isParameter(value.left()) ? value.right() : value.left()).value;
  }

  /** In the units of one of its terms. */
  private Scaled sum(Value value, Value term) {
    int exponent = natural(term).exponent;
    return new Scaled(
        value.graph.apply(value.kind, term(value.left(), exponent), term(value.right(), exponent)),
        exponent);
  }

  /** The least double is added to keep a value above zero, and the least float then must be. */
  private Value term(Value value, int exponent) {
    return value.constant() == Double.MIN_NORMAL
        ? value.graph.constant(Float.MIN_NORMAL)
        : over(value, exponent);
  }

  /** a b^power, of operands that are first brought near 1 if it would leave the window. */
  private Scaled product(Value value, int power) {
    Scaled a = natural(value.left());
    Scaled b = natural(value.right());
    if (exponent(size(value) - a.exponent - power * b.exponent) != 0) {
      a = at(value.left(), nearest(left(value)));
      b = at(value.right(), nearest(right(value)));
    }
    return new Scaled(
        value.graph.apply(value.kind, a.value, b.value), a.exponent + power * b.exponent);
  }
}
