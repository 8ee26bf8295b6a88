package org.sqhd.engine.kernel.vector;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.MatrixFilter.Entry;
import org.sqhd.engine.kernel.Padding;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Computation;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.fourier.Lines;

/**
 * How a matrix for each mode is applied. All axes but the last go to their modes. Each line of the
 * last is then convolved with matrices of its own, while its rings are in the cache. Modes stay in
 * the order in which the butterflies leave them, as only the tables need to know it.
 */
final class MatrixPlan {
  /** Takes an entry's (re, im) at each point of a line's ring. */
  @FunctionalInterface
  interface Tables {
    void put(int entry, int line, double[] factors);
  }

  /** The axes before the last, outermost first. */
  final List<RingMap.Transform> outer;

  /** Of the last axis's whole ring. */
  final RingMap.Transform inner;

  final Lines lines;
  final int[] read;
  final int[] written;

  /** The program's arrays are so many fields, and then a table for each entry. */
  final int fields;

  private final Lattice lattice;
  private final List<Entry> entries;
  private final Padding padding;

  MatrixPlan(Lattice lattice, List<Entry> entries) {
    this.lattice = lattice;
    this.entries = entries;
    List<Lines> axes =
        IntStream.range(0, lattice.dimensions())
            .mapToObj(axis -> Lines.along(lattice, axis))
            .filter(each -> each.points() > 1)
            .toList();
    int last = Math.max(0, axes.size() - 1);
    lines = axes.isEmpty() ? new Lines(new Axis(1, 1, Boundary.PERIODIC), 1, 1) : axes.get(last);
    padding = new Padding(lines.ringSize(), lines.odd());
    outer = axes.subList(0, last).stream().map(RingMap::ofLine).toList();
    inner = RingMap.ofRing(lines, padding.size());
    read = Entry.fields(entries);
    written = Entry.targets(entries);
    fields = read[read.length - 1] + 1;
  }

  /** The points of a ring. */
  int size() {
    return padding.size();
  }

  /**
   * Each point's matrix times its amplitudes, in place.
   *
   * @param table loads a factor from the array of that number
   */
  RowProgram product(BiFunction<Graph, Integer, ComplexValue> table) {
    Lanes lanes = new Lanes(Simd.WIDTH, Simd.SINGLE);
    Graph graph = new Graph();
    SortedMap<Integer, ComplexValue> sums = new TreeMap<>();
    for (int e = 0; e < entries.size(); e++) {
      Entry entry = entries.get(e);
      ComplexValue term = table.apply(graph, fields + e).times(lanes.load(graph, entry.from()));
      sums.merge(entry.to(), term, ComplexValue::plus);
    }
    Map<Slot, Value> outputs = new LinkedHashMap<>();
    sums.forEach((field, sum) -> lanes.store(sum, field, outputs));
    return new Computation(outputs, List.of(), fields + entries.size(), lattice, lanes.layout())
        .program();
  }

  /** From each entry's value in each of the lattice's modes. */
  void tabulate(ComplexField[] factors, Tables tables) {
    double scale =
        RingMap.normalisation(outer.stream().map(axis -> axis.there().lines()).toList()) / size();
    double[] waves = new double[2 * size()];
    double[] scrambled = new double[2 * size()];
    for (int modes = 0; modes < lines.count(); modes++) {
      int first = modes * lines.points();
      int line = 0;
      for (RingMap.Transform axis : outer) {
        Lines along = axis.there().lines();
        line += axis.placeOfMode()[first / along.stride() % along.points()] * along.stride();
      }
      for (int e = 0; e < factors.length; e++) {
        for (int wave = 0; wave < lines.ringSize(); wave++) {
          int mode = lines.modeOf(wave);
          waves[2 * wave] = mode < 0 ? 0 : factors[e].re()[first + mode];
          waves[2 * wave + 1] = mode < 0 ? 0 : factors[e].im()[first + mode];
        }
        padding.pad(waves);
        for (int wave = 0; wave < size(); wave++) {
          int at = 2 * inner.placeOfMode()[wave];
          scrambled[at] = scale * waves[2 * wave];
          scrambled[at + 1] = scale * waves[2 * wave + 1];
        }
        tables.put(e, line / lines.points(), scrambled);
      }
    }
  }
}
