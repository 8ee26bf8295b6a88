package org.sqhd.engine.scheme.linear;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqhd.engine.kernel.row.Value;

/**
 * A linear map of the fluctuations at one site.
 *
 * @param columns one for each real part of the fields, and then for each input that it leaves as it
 *     is: a held value or a noise
 */
record SiteMap(List<List<Value>> columns) {
  private int rows() {
    return columns.get(0).size();
  }

  /** The fields' new parts, from the first so many inputs. */
  List<Value> of(List<Value> inputs) {
    return IntStream.range(0, columns.isEmpty() ? 0 : rows())
        .mapToObj(
            row ->
                IntStream.range(0, inputs.size())
                    .mapToObj(k -> columns.get(k).get(row).times(inputs.get(k)))
                    .reduce(Value::plus)
                    .orElseThrow())
        .toList();
  }

  /** This and then the other, as one map. */
  SiteMap then(SiteMap next) {
    return new SiteMap(
        IntStream.range(0, columns.size())
            .mapToObj(
                k -> {
                  List<Value> carried = next.of(columns.get(k));
                  return k < rows() ? carried : sum(carried, next.columns.get(k));
                })
            .toList());
  }

  private static List<Value> sum(List<Value> a, List<Value> b) {
    return IntStream.range(0, a.size()).mapToObj(row -> a.get(row).plus(b.get(row))).toList();
  }

  SiteMap withEntries(UnaryOperator<Value> change) {
    return new SiteMap(
        columns.stream().map(column -> column.stream().map(change).toList()).toList());
  }

  /** The entries that take a product. */
  Stream<Value> factors() {
    return columns.stream().flatMap(List::stream).filter(v -> !v.isZero() && v.constant() != 1);
  }
}
