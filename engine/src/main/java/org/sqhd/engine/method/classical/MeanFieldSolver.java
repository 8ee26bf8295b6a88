package org.sqhd.engine.method.classical;

import java.util.List;
import java.util.OptionalDouble;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.observable.TrajectoryView;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.Footprint;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Solver;
import org.sqhd.engine.splitting.MeanFieldWalk;
import org.sqhd.engine.state.MeanField;
import org.sqhd.engine.validity.Requirements;

/**
 * {@code gpe}, and {@code superfluid}: hydrodynamics with quantum pressure, which the Madelung map
 * turns into the Gross-Pitaevskii equation wherever the density is positive.
 */
public final class MeanFieldSolver implements Solver {
  private static final int BYTES_PER_SITE = 400;

  @Override
  public List<Objection> objections(Problem problem) {
    return Requirements.condensate(problem);
  }

  @Override
  public Footprint footprint(Problem problem) {
    return ClassicalSimulation.footprint(
        problem, (long) BYTES_PER_SITE * problem.lattice().sites());
  }

  @Override
  public Simulation prepare(Problem problem, Preparation preparation) {
    return new ClassicalSimulation(
        problem, preparation, (discretisation, refined) -> flow(discretisation));
  }

  private static ClassicalFlow flow(Discretisation discretisation) {
    MeanField start = discretisation.initial().meanField();
    MeanFieldWalk walk =
        new MeanFieldWalk(
            discretisation.problem(), List.of(start), discretisation.potential().get());
    return new ClassicalFlow() {
      @Override
      public OptionalDouble advance() {
        walk.advance();
        return OptionalDouble.empty();
      }

      @Override
      public TrajectoryView read(int sample) {
        return CoherentView.of(
            discretisation.problem(), sample == 0 ? List.of(start) : walk.sample(), sample);
      }
    };
  }
}
