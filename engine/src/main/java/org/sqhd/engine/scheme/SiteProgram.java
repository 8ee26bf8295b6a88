package org.sqhd.engine.scheme;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.sqhd.engine.kernel.row.Computation;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.problem.TimeGrid;

/** Arithmetic at every site, compiled once for a stage. Threads may share it. */
final class SiteProgram {
  /** Returns a bit for each lane that broke a bound. Not for use by two threads at once. */
  @FunctionalInterface
  interface Runner {
    int run(double[][] arrays, int step);
  }

  private static final double[] NONE = new double[0];

  private final StageEquations stage;
  private final Computation computation;
  private final Supplier<StepTable> tables;

  /** Its slots lie in that many arrays, and its coefficients are taken in the middle of a step. */
  SiteProgram(
      StageEquations stage, int arrays, Map<Slot, Value> outputs, List<Computation.Bound> bounds) {
    this.stage = stage;
    Computation compiled = new Computation(outputs, bounds, arrays, stage.lattice());
    computation = compiled;
    tables =
        compiled.drivenLength() == 0
            ? () -> step -> NONE
            : stage.tables(
                compiled.drivenLength(),
                () -> {
                  DoubleFunction<double[]> table = compiled.newDrivenTable(stage.firstTime());
                  return step -> table.apply(stage.time().midpoint(step));
                });
  }

  SiteProgram(StageEquations stage, int arrays, Map<Slot, Value> outputs) {
    this(stage, arrays, outputs, List.of());
  }

  Runner newRunner() {
    Computation.Runner runner = computation.newRunner(stage.kernel()::newRunner, stage.firstTime());
    StepTable table = tables.get();
    TimeGrid time = stage.time();
    return (arrays, step) -> runner.run(arrays, time.midpoint(step), table.at(step));
  }
}
