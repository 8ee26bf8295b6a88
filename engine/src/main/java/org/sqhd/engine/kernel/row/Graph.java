package org.sqhd.engine.kernel.row;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.sqhd.engine.formula.BinaryFunction;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.RandomParameter;
import org.sqhd.engine.formula.UnaryFunction;
import org.sqhd.engine.kernel.row.Value.Kind;

/**
 * The arithmetic of one site, written down as it is asked for. Each distinct operation is kept
 * once, with what it depends on, so that a {@link Computation} need not repeat for every trajectory
 * what only depends on position or time. Not for use by two threads at once.
 */
public final class Graph {
  private static final int LARGEST_EXPANDED_POWER = 8;

  private record Key(Kind kind, List<Value> operands, Object detail) {}

  private final List<Value> values = new ArrayList<>();
  private final Map<Key, Value> known = new HashMap<>();
  private final Map<Formula, Value> formulas = new HashMap<>();

  public Value constant(double number) {
    return value(Kind.CONSTANT, List.of(), number + 0.0, 0);
  }

  /** A number that differs from one trajectory to the next. */
  public Value input(Slot slot) {
    return value(Kind.INPUT, List.of(), slot, Value.TRAJECTORY);
  }

  /** A number that the caller gives for each site, the same in every lane. */
  public Value table(Slot slot) {
    return value(Kind.TABLE, List.of(), slot, Value.TRAJECTORY);
  }

  /** The same number, but a variable of its own to {@link #tangents}. */
  public Value copy(Value original) {
    return value(
        Kind.COPY, List.of(original), values.size(), original.dependence | Value.TRAJECTORY);
  }

  public Value of(Formula formula) {
    Value value = formulas.get(formula);
    if (value == null) {
      value = of(formula, List.of());
      formulas.put(formula, value);
    }
    return value;
  }

  /** A formula is taken apart as far as it mixes position, time, draws and arguments. */
  public Value of(Formula formula, List<Value> arguments) {
    if (formula instanceof Formula.Constant constant) {
      return constant(constant.value());
    }
    if (formula instanceof Formula.Argument argument) {
      return arguments.get(argument.index());
    }
    if (formula instanceof RandomParameter random) {
      int varies = (random.field() ? Value.SPACE : 0) | (random.frozen() ? 0 : Value.TIME);
      return value(Kind.RANDOM, List.of(), random, Value.DRAWS | varies);
    }
    boolean mixed =
        !arguments.isEmpty() || formula.random() || (formula.usesPosition() && formula.usesTime());
    if (mixed && formula instanceof Formula.Unary unary) {
      return apply(unary.function(), of(unary.argument(), arguments));
    }
    if (mixed && formula instanceof Formula.Binary binary) {
      return apply(binary.function(), of(binary.left(), arguments), of(binary.right(), arguments));
    }
    int dependence =
        (formula.usesPosition() ? Value.SPACE : 0) | (formula.usesTime() ? Value.TIME : 0);
    return value(Kind.FORMULA, List.of(), formula, dependence);
  }

  private static Value apply(UnaryFunction function, Value x) {
    return switch (function) {
      case SQRT -> x.sqrt();
      case EXP -> x.exp();
      case COS -> x.cos();
      case SIN -> x.sin();
      default -> x.apply((a, unused) -> function.apply(a), x);
    };
  }

  private Value apply(BinaryFunction function, Value a, Value b) {
    return switch (function) {
      case PLUS -> a.plus(b);
      case MINUS -> a.minus(b);
      case TIMES -> a.times(b);
      case OVER -> a.over(b);
      case POWER -> power(a, b);
      default -> a.apply(function::apply, b);
    };
  }

  /** Small whole and half powers by products and a root, which have vector instructions. */
  private Value power(Value base, Value exponent) {
    double halves = 2 * exponent.constant();
    if (!(halves >= 0 && halves <= 2 * LARGEST_EXPANDED_POWER && halves == Math.rint(halves))) {
      return base.apply(BinaryFunction.POWER::apply, exponent);
    }
    Value power = halves % 2 == 0 ? constant(1) : base.sqrt();
    for (int i = 2; i <= halves; i += 2) {
      power = power.times(base);
    }
    return power;
  }

  Value apply(Kind kind, Value... operands) {
    return apply(kind, List.of(operands), kind);
  }

  Value apply(Kind kind, List<Value> operands, Object detail) {
    int dependence = operands.stream().mapToInt(v -> v.dependence).reduce(0, (a, b) -> a | b);
    if (operands.stream().allMatch(operand -> operand.kind == Kind.CONSTANT)) {
      Value operation = new Value(this, -1, kind, operands, detail, 0);
      return constant(
          operation.evaluate(operation.left().constant(), operation.right().constant()));
    }
    return value(kind, operands, detail, dependence);
  }

  private Value value(Kind kind, List<Value> operands, Object detail, int dependence) {
    return known.computeIfAbsent(
        new Key(kind, operands, detail),
        key -> {
          values.add(new Value(this, values.size(), kind, operands, detail, dependence));
          return values.get(values.size() - 1);
        });
  }

  /** The values that these are made of, themselves included, in order. It stops at the leaves. */
  static List<Value> ancestry(Collection<Value> results, Predicate<Value> leaf) {
    Set<Value> seen = new HashSet<>();
    Deque<Value> pending = new ArrayDeque<>(results);
    while (!pending.isEmpty()) {
      Value value = pending.pop();
      if (seen.add(value) && !leaf.test(value)) {
        pending.addAll(value.operands);
      }
    }
    return seen.stream().sorted(Comparator.comparingInt(value -> value.id)).toList();
  }

  /** How the results change when some inputs or copies change by the given amounts. */
  public List<Value> tangents(List<Value> results, Map<Value, Value> changes) {
    Map<Value, Value> tangents = new HashMap<>(changes);
    Value zero = constant(0);
    Predicate<Value> leaf = value -> changes.containsKey(value) || value.operands.isEmpty();
    for (Value value : ancestry(results, leaf)) {
      if (!leaf.test(value)) {
        Value da = tangents.getOrDefault(value.left(), zero);
        Value db = tangents.getOrDefault(value.right(), zero);
        tangents.put(value, da.isZero() && db.isZero() ? zero : tangent(value, da, db));
      }
    }
    return results.stream().map(result -> tangents.getOrDefault(result, zero)).toList();
  }

  private static Value tangent(Value value, Value da, Value db) {
    Value a = value.left();
    return switch (value.kind) {
      case COPY -> da;
      case NEGATE -> da.negate();
      case ADD -> da.plus(db);
      case SUBTRACT -> da.minus(db);
      case MULTIPLY -> da.times(value.right()).plus(a.times(db));
      case EXP -> value.times(da);
      case COS -> a.sin().times(da).negate();
      case SIN -> a.cos().times(da);
      default -> throw new IllegalArgumentException("no polynomial flow takes " + value.kind);
    };
  }
}
