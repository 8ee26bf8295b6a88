package org.sqhd.engine.kernel.row;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sqhd.engine.lattice.Lattice;

/**
 * Values of a {@link Graph}, compiled for a lattice. What differs between trajectories becomes a
 * {@link RowProgram}; what depends only on position, time or random parameters is tabulated for it.
 * Threads may share it.
 */
public final class Computation {
  /** A lane is flagged if the value is above the limit, or not a number, at any site. */
  public record Bound(Value value, Value limit) {}

  private final int sites;
  private final int arrays;
  private final RowProgram program;
  private final List<Value> uniforms = new ArrayList<>();
  private final double[] fixed;
  private final SiteTable driven;
  private final DrawnTables.Compiled drawn;
  private final int allArrays;
  private final boolean usesTime;

  /** The slots of inputs and outputs lie in that many arrays. */
  public Computation(
      Map<Slot, Value> outputs, List<Bound> bounds, int arrays, Lattice lattice, LaneLayout lanes) {
    this(outputs, bounds, arrays, lattice, lanes, Value.SPACE | Value.TIME);
  }

  /** Of values that vary in that way. */
  Computation(
      Map<Slot, Value> outputs,
      List<Bound> bounds,
      int arrays,
      Lattice lattice,
      LaneLayout lanes,
      int varies) {
    this.arrays = arrays;
    sites = (varies & Value.SPACE) == 0 ? 1 : lattice.sites();
    DrawnTables tables = new DrawnTables(arrays + 2, lattice, lanes, varies);
    List<Value> ofSpace = new ArrayList<>();
    List<Value> ofBoth = new ArrayList<>();
    // Until the tables are known, their slots have the number of a value for a base.
    RowProgram numbered =
        RowCompiler.compile(
            outputs,
            bounds,
            new RowCompiler.Parameters() {
              @Override
              public boolean has(Value value) {
                return (value.dependence & Value.TRAJECTORY) == 0
                    && ((value.dependence & Value.DRAWS) == 0 || tables.has(value));
              }

              @Override
              public int uniform(Value value) {
                return place(uniforms, value);
              }

              @Override
              public Slot slot(Value value) {
                if ((value.dependence & Value.DRAWS) != 0) {
                  return tables.slot(value);
                }
                return SiteTable.isDriven(value)
                    ? new Slot(arrays + 1, place(ofBoth, value), 0)
                    : new Slot(arrays, place(ofSpace, value), 0);
              }
            });
    List<Slot> slots = new ArrayList<>();
    for (Slot slot : numbered.slots()) {
      int values = (slot.array() == arrays ? ofSpace : ofBoth).size();
      boolean tabulated = slot.array() == arrays || slot.array() == arrays + 1;
      slots.add(tabulated ? SiteTable.slot(slot.array(), slot.base(), values, sites) : slot);
    }
    program =
        new RowProgram(
            numbered.code(), numbered.registers(), slots, numbered.functions(), Set.of(arrays));
    fixed = SiteTable.once(ofSpace, lattice);
    driven = new SiteTable(ofBoth, lattice);
    drawn = tables.compile();
    allArrays = tables.arrays();
    usesTime =
        Stream.concat(
                outputs.values().stream(),
                bounds.stream().flatMap(bound -> Stream.of(bound.value, bound.limit)))
            .anyMatch(value -> (value.dependence & (Value.TIME | Value.DRAWS)) != 0);
  }

  static int place(List<Value> list, Value value) {
    int place = list.indexOf(value);
    if (place < 0) {
      list.add(value);
    }
    return place < 0 ? list.size() - 1 : place;
  }

  /** Copies references. They seldom change, and comparing a few is faster than storing them. */
  public static void bind(double[][] from, int first, double[][] to, int at, int count) {
    for (int i = 0; i < count; i++) {
      if (to[at + i] != from[first + i]) {
        to[at + i] = from[first + i];
      }
    }
  }

  /** Whether a run reads its time. */
  public boolean usesTime() {
    return usesTime;
  }

  public RowProgram program() {
    return program;
  }

  /** The doubles in the table of what depends on both position and time. */
  public int drivenLength() {
    return driven.length();
  }

  /** One worker's means of filling that table, from {@code firstTime} on. */
  public DoubleFunction<double[]> newDrivenTable(double firstTime) {
    return driven.newEvaluator(firstTime);
  }

  /** One worker's means of running it. */
  public Runner newRunner(
      Function<RowProgram, RowProgram.Runner> kernel, double firstTime, LaneValues draws) {
    return newRunner(kernel, firstTime, draws, UnaryOperator.identity());
  }

  /** The same, with another way through the sites than the kernel's. */
  public Runner newRunner(
      Function<RowProgram, RowProgram.Runner> kernel,
      double firstTime,
      LaneValues draws,
      UnaryOperator<RowProgram.Runner> route) {
    DrawnTables.Filler filler = drawn.newFiller(kernel, firstTime, draws);
    RowProgram.Runner runner = route.apply(kernel.apply(program));
    Uniforms numbers = new Uniforms(uniforms, firstTime);
    double[][] all = new double[allArrays][];
    all[arrays] = fixed;
    return (own, t, drivenTable) -> {
      bind(own, 0, all, 0, arrays);
      all[arrays + 1] = drivenTable;
      filler.fill(all, t);
      return runner.run(all, numbers.at(t), 0, sites);
    };
  }

  /** Not for use by two threads at once. */
  @FunctionalInterface
  public interface Runner {
    /** Returns a bit for each lane that broke a {@link Bound}. */
    int run(double[][] arrays, double t, double[] drivenTable);
  }
}
