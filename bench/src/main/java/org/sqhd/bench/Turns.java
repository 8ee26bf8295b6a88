package org.sqhd.bench;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.Batch;
import org.sqhd.engine.simulation.BatchIntegrator;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Breakdown;

/** Times problems in turns, so that a machine's changing load falls on all alike. */
final class Turns {
  private static final int ROUNDS = 7;
  private static final int WARM_UP_ROUNDS = 2;

  private Turns() {}

  /** The nanoseconds that a batch of that many trajectories takes, over its work. */
  static DoubleSupplier timer(Problem problem, int trajectories, double work) {
    BatchIntegrator integrator = ((BatchedSimulation) Simulations.prepare(problem)).newIntegrator();
    Batch batch = new Batch(0, 0, trajectories, true);
    return () -> {
      long start = System.nanoTime();
      if (integrator.integrate(batch, () -> Breakdown.NO_HORIZON, snapshot -> {}).isPresent()) {
        throw new IllegalStateException("a spike cut the work short on " + problem.lattice());
      }
      return (System.nanoTime() - start) / work;
    };
  }

  static double[] medians(List<DoubleSupplier> timers) {
    double[][] costs = new double[timers.size()][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < timers.size(); i++) {
        costs[i][round] = timers.get(i).getAsDouble();
      }
    }
    return Arrays.stream(costs)
        .map(rounds -> Arrays.stream(rounds).skip(WARM_UP_ROUNDS).sorted().toArray())
        .mapToDouble(sorted -> sorted[sorted.length / 2])
        .toArray();
  }
}
