package org.sqhd.actors;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.Footprint;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Simulation;

/** Where simulations come from. Tests and benchmarks put scripted ones in the engine's place. */
public record Engine(
    Function<Problem, Footprint> footprint, BiFunction<Problem, Preparation, Simulation> prepare) {
  public static final Engine REAL =
      new Engine(Simulations::footprint, (problem, watch) -> Simulations.prepare(problem, watch));

  /** An engine whose preparation is quick. */
  public Engine(Function<Problem, Footprint> footprint, Function<Problem, Simulation> prepare) {
    this(footprint, (problem, unused) -> prepare.apply(problem));
  }
}
