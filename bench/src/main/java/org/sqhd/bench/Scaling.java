package org.sqhd.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;

/**
 * The cost of a step per M log2 M on several grids, against that on 300 points. Arguments: a
 * method, then grids.
 */
public final class Scaling {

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
    double[] costs = Turns.medians(timers);
    for (int i = 0; i < grids.size(); i++) {
      double cost = costs[i];
      System.out.printf(
          Locale.ROOT,
          "%-10s %.3f ns per M log2 M, %.2f times that of 300%n",
          grids.get(i),
          cost,
          cost / costs[0]);
    }
  }

  private static DoubleSupplier timer(Method method, String grid) {
    int sites = ShockWave.problem(method, grid, 30, Quantity.DENSITY).lattice().sites();
    int steps = sites > 2000 ? 60 : 300;
    int trajectories = sites > 2000 ? TRAJECTORIES : 4 * TRAJECTORIES;
    Problem problem = ShockWave.problem(method, grid, steps, Quantity.DENSITY, Quantity.G2_SAME);

    double work = (double) trajectories * steps * sites * Math.log(sites) / Math.log(2);
    return Turns.timer(problem, trajectories, work);
  }
}
