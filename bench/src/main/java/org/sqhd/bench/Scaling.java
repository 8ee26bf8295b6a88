package org.sqhd.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.simulation.Batch;
import org.sqhd.engine.simulation.BatchIntegrator;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Breakdown;

/**
 * The cost of a step per M log2 M on several grids, against that on 300 points. The grids take
 * turns, so that a machine's changing load falls on all alike. Arguments: a method, then grids.
 */
public final class Scaling {
  private static final int ROUNDS = 7;
  private static final int WARM_UP_ROUNDS = 2;
  private static final int TRAJECTORIES = 32;
  private static final List<String> GRIDS =
      List.of(
          "256",
          "384",
          "500",
          "1000",
          "1024",
          "3000",
          "30000",
          "128x128",
          "32x32x32",
          "307",
          "1009");

  private Scaling() {}

  public static void main(String[] arguments) {
    Method method = Method.valueOf(arguments[0].toUpperCase(Locale.ROOT).replace('-', '_'));
    List<String> grids = new ArrayList<>(List.of("300"));
    grids.addAll(arguments.length > 1 ? List.of(arguments).subList(1, arguments.length) : GRIDS);
    List<DoubleSupplier> timers = grids.stream().map(grid -> timer(method, grid)).toList();
    double[][] costs = new double[grids.size()][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < grids.size(); i++) {
        costs[i][round] = timers.get(i).getAsDouble();
      }
    }
    for (int i = 0; i < grids.size(); i++) {
      double cost = median(costs[i]);
      System.out.printf(
          Locale.ROOT,
          "%-10s %.3f ns per M log2 M, %.2f times that of 300%n",
          grids.get(i),
          cost,
          cost / median(costs[0]));
    }
  }

  private static DoubleSupplier timer(Method method, String grid) {
    int sites = ShockWave.problem(method, grid, 30, Quantity.DENSITY).lattice().sites();
    int steps = sites > 2000 ? 60 : 300;
    int trajectories = sites > 2000 ? TRAJECTORIES : 4 * TRAJECTORIES;
    Problem problem = ShockWave.problem(method, grid, steps, Quantity.DENSITY, Quantity.G2_SAME);
    BatchIntegrator integrator = ((BatchedSimulation) Simulations.prepare(problem)).newIntegrator();
    double work = (double) trajectories * steps * sites * Math.log(sites) / Math.log(2);
    return () -> {
      long start = System.nanoTime();
      if (integrator
          .integrate(
              new Batch(0, 0, trajectories, true), () -> Breakdown.NO_HORIZON, snapshot -> {})
          .isPresent()) {
        throw new IllegalStateException("a spike cut the work short on " + grid);
      }
      return (System.nanoTime() - start) / work;
    };
  }

  private static double median(double[] costs) {
    double[] sorted = Arrays.stream(costs).skip(WARM_UP_ROUNDS).sorted().toArray();
    return sorted[sorted.length / 2];
  }
}
