package org.sqhd.engine.scheme.stage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Computation;
import org.sqhd.engine.kernel.row.FloatRange;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.LaneValues;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.representation.Held;
import org.sqhd.engine.scheme.local.SiteFields;

/**
 * Arithmetic at every site, compiled once for each sub-step of a stage. Its coefficients are taken
 * at the sub-step's time. Threads may share it.
 */
public final class SiteProgram {
  /** Returns a bit for each lane that broke a bound. Not for use by two threads at once. */
  @FunctionalInterface
  public interface Runner {
    int run(double[][] arrays, int step, int subStep);
  }

  /** What a sub-step writes, and what it checks. */
  public record Arithmetic(Map<Slot, Value> outputs, List<Computation.Bound> bounds) {
    public Arithmetic(Map<Slot, Value> outputs) {
      this(outputs, List.of());
    }
  }

  private static final double[] NONE = new double[0];

  /** The steps at which the sizes of driven coefficients are taken. */
  private static final int MOST_TIMES = 1 << 14;

  private final StageEquations stage;

  /** One for each sub-step, or one for them all. */
  private final List<Computation> computations;

  private final Supplier<StepTable> tables;

  /** Its slots lie in that many arrays. */
  public SiteProgram(StageEquations stage, int arrays, IntFunction<Arithmetic> bySubStep) {
    this(
        stage, arrays, IntStream.range(0, stage.stepper().subSteps()).mapToObj(bySubStep).toList());
  }

  /** For arithmetic that depends on a sub-step's length alone: mirrored ones share their tables. */
  public static SiteProgram mirrored(
      StageEquations stage, int arrays, IntFunction<Arithmetic> bySubStep) {
    List<Arithmetic> all = new ArrayList<>();
    for (int early = 0, late = stage.stepper().subSteps() - 1; late >= 0; early++, late--) {
      all.add(late < early ? all.get(late) : bySubStep.apply(early));
    }
    return new SiteProgram(stage, arrays, all);
  }

  /** The same in every sub-step. */
  public SiteProgram(
      StageEquations stage, int arrays, Map<Slot, Value> outputs, List<Computation.Bound> bounds) {
    this(stage, arrays, List.of(new Arithmetic(outputs, bounds)));
  }

  public SiteProgram(StageEquations stage, int arrays, Map<Slot, Value> outputs) {
    this(stage, arrays, outputs, List.of());
  }

  private SiteProgram(StageEquations stage, int arrays, List<Arithmetic> all) {
    this.stage = stage;
    Map<Arithmetic, Computation> distinct = new HashMap<>();
    Function<Arithmetic, Computation> compile = one -> compile(stage, arrays, one);
    List<Computation> compiled =
        all.stream().map(one -> distinct.computeIfAbsent(one, compile)).toList();
    computations = compiled;
    int driven = compiled.stream().mapToInt(Computation::drivenLength).max().orElseThrow();
    tables =
        driven == 0
            ? () -> (step, subStep) -> NONE
            : stage.tables(
                driven,
                () -> {
                  List<DoubleFunction<double[]>> table =
                      compiled.stream().map(one -> one.newDrivenTable(stage.firstTime())).toList();
                  return (step, subStep) ->
                      table
                          .get(subStep % table.size())
                          .apply(stage.time().localTime(step, subStep));
                });
  }

  /** For the stage's lanes, in their precision. */
  public static Computation compile(StageEquations stage, int arrays, Arithmetic given) {
    Lanes lanes = stage.kernel().lanes();
    Arithmetic one = lanes.single() ? forFloats(stage, given) : given;
    return new Computation(one.outputs, one.bounds, arrays, stage.lattice(), lanes.layout());
  }

  /** A power of two near the size that a polynomial is taken to have in floats. */
  static double unit(StageEquations stage, Polynomial polynomial) {
    Lanes lanes = stage.kernel().lanes();
    int components = stage.problem().components();
    SiteFields site = SiteFields.load(new Graph(), lanes, components, false);
    site.hold(Held.in(Stream.of(polynomial)), lanes, components, false);
    ComplexValue value = site.of(polynomial);
    List<Value> parts = List.of(value.re(), value.im());
    return range(stage, parts, List.of()).unit(parts);
  }

  /** A field is taken to hold about an atom a cell, and a noise or a held value to be about 1. */
  private static FloatRange range(StageEquations stage, List<Value> results, List<Value> limits) {
    int steps = Math.max(1, stage.time().stage(stage.stage()).steps());
    double[] times = new double[Math.min(steps, MOST_TIMES)];
    Arrays.setAll(
        times, k -> stage.firstTime() + stage.step() * (long) ((double) k * steps / times.length));
    double field = 1 / Math.sqrt(stage.lattice().cellVolume());
    return new FloatRange(
        results,
        limits,
        stage.lattice(),
        times,
        slot -> stage.kernel().lanes().isField(slot) ? field : 1);
  }

  private static Arithmetic forFloats(StageEquations stage, Arithmetic given) {
    List<Value> results = new ArrayList<>(given.outputs.values());
    given.bounds.forEach(bound -> results.add(bound.value()));
    FloatRange range =
        range(stage, results, given.bounds.stream().map(Computation.Bound::limit).toList());
    Map<Slot, Value> outputs = new LinkedHashMap<>();
    given.outputs.forEach((slot, value) -> outputs.put(slot, range.fitted(value)));
    return new Arithmetic(outputs, given.bounds.stream().map(range::fitted).toList());
  }

  /** For arithmetic without random parameters. */
  public Runner newRunner() {
    return newRunner(LaneValues.NONE);
  }

  public Runner newRunner(LaneValues draws) {
    return newRunner(draws, UnaryOperator.identity());
  }

  /** With another way through the sites than the kernel's. */
  public Runner newRunner(LaneValues draws, UnaryOperator<RowProgram.Runner> route) {
    Map<Computation, Computation.Runner> distinct = new HashMap<>();
    Function<Computation, Computation.Runner> start =
        one -> one.newRunner(stage.kernel()::newRunner, stage.firstTime(), draws, route);
    Computation.Runner[] runners =
        computations.stream()
            .map(one -> distinct.computeIfAbsent(one, start))
            .toArray(Computation.Runner[]::new);
    StepTable table = tables.get();
    TimeGrid time = stage.time();
    boolean timed = computations.stream().anyMatch(Computation::usesTime);
    double firstTime = stage.firstTime();
    return (arrays, step, subStep) ->
        runners[runners.length == 1 ? 0 : subStep].run(
            arrays, timed ? time.localTime(step, subStep) : firstTime, table.at(step, subStep));
  }
}
