package org.sqhd.engine.kernel.row;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Values that are the same at every site, as functions of time. Not for two threads at once. */
final class Uniforms {
  private final Value[] order;
  private final int[] lefts;
  private final int[] rights;
  private final int[] wanted;
  private final double[] numbers;
  private final double[] results;
  private final boolean driven;

  Uniforms(List<Value> values, double firstTime) {
    order = Graph.ancestry(values, value -> false).toArray(Value[]::new);
    Map<Value, Integer> places = new HashMap<>();
    IntStream.range(0, order.length).forEach(i -> places.put(order[i], i));
    ToIntFunction<Value> place = value -> places.getOrDefault(value, 0);
    lefts =
        Arrays.stream(order)
            .mapToInt(v -> v.operands.isEmpty() ? 0 : place.applyAsInt(v.left()))
            .toArray();
    rights =
        Arrays.stream(order)
            .mapToInt(v -> v.operands.isEmpty() ? 0 : place.applyAsInt(v.right()))
            .toArray();
    wanted = values.stream().mapToInt(place).toArray();
    numbers = new double[order.length];
    results = new double[wanted.length];
    driven = values.stream().anyMatch(value -> value.dependence != 0);
    evaluate(firstTime);
  }

  /** Valid until the next call. */
  double[] at(double t) {
    if (driven) {
      evaluate(t);
    }
    return results;
  }

  private void evaluate(double t) {
    for (int i = 0; i < order.length; i++) {
      Value value = order[i];
      numbers[i] =
          switch (value.kind) {
            case CONSTANT -> value.constant();
            case FORMULA -> value.formula().at(0, 0, 0, t);
            default -> value.evaluate(numbers[lefts[i]], numbers[rights[i]]);
          };
    }
    for (int i = 0; i < wanted.length; i++) {
      results[i] = numbers[wanted[i]];
    }
    SiteTable.requireFinite(results, t);
  }
}
