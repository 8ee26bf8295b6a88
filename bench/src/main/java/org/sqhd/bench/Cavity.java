package org.sqhd.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.UnaryFunction;
import org.sqhd.engine.formula.Variable;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.model.Jump;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;

/**
 * The cost of a step of a contact gas in a lossy cavity, over that of the gas alone. The coupling
 * is η cos(kx) n (c + c†) + U cos²(kx) n c†c. Arguments: methods, and then grids.
 */
public final class Cavity {
  private static final int STEPS = 300;

  /** Sites times steps: enough for a mean field to take the vector kernel. */
  private static final int MEAN_FIELD_WORK = 1 << 24;

  private static final int TRAJECTORIES = 8;

  /** Long enough for the compiler to reach what runs only once a step. */
  private static final long NANOSECONDS = 6_000_000_000L;

  private Cavity() {}

  public static void main(String[] arguments) {
    List<String> names = List.of(arguments).stream().filter(a -> !a.matches("\\d.*")).toList();
    List<String> grids = List.of(arguments).stream().filter(a -> a.matches("\\d.*")).toList();
    for (String name : names.isEmpty() ? List.of("gpe", "twa", "positive-p") : names) {
      Method method = Method.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
      for (String grid : grids.isEmpty() ? List.of("256", "1024", "64x64") : grids) {
        Problem gas = ShockWave.problem(method, grid, STEPS, Quantity.NUMBER);
        if (!gas.sampled()) {
          int steps = STEPS * (MEAN_FIELD_WORK / STEPS / gas.lattice().sites() + 1);
          gas = ShockWave.problem(method, grid, steps, Quantity.NUMBER);
        }
        double[] costs = least(timer(gas), timer(inCavity(gas)));
        System.out.printf(
            Locale.ROOT,
            "%s, %s: %.1f ns a site and step, %.2f times the gas alone%n",
            name,
            grid,
            costs[1],
            costs[1] / costs[0]);
      }
    }
  }

  /** The least cost of each, over many turns. */
  private static double[] least(DoubleSupplier... timers) {
    double[] least = new double[timers.length];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    long start = System.nanoTime();
    for (int turn = 0; turn < 3 || System.nanoTime() - start < NANOSECONDS; turn++) {
      Arrays.setAll(least, i -> Math.min(least[i], timers[i].getAsDouble()));
    }
    return least;
  }

  private static DoubleSupplier timer(Problem problem) {
    double work = (double) TRAJECTORIES * STEPS * problem.lattice().sites();
    return problem.sampled() ? Turns.timer(problem, TRAJECTORIES, work) : evolutions(problem);
  }

  /** One evolution's time from its first sample on, in nanoseconds a site and step. */
  private static DoubleSupplier evolutions(Problem problem) {
    SequentialSimulation simulation = (SequentialSimulation) Simulations.prepare(problem);
    return () -> {
      Evolution evolution = simulation.start(Optional.empty(), Runnable::run, 1);
      long start = 0;
      for (int samples = 0; samples <= problem.time().samples(); ) {
        Evolution.Event event = evolution.advance();
        if (event instanceof Evolution.BrokeDown) {
          throw new IllegalStateException("the evolution broke down on " + problem.lattice());
        }
        if (event instanceof Evolution.Sampled && samples++ == 0) {
          start = System.nanoTime();
        }
      }
      double work = (double) problem.time().steps() * problem.lattice().sites();
      return (System.nanoTime() - start) / work;
    };
  }

  private static Problem inCavity(Problem gas) {
    double rate = 1 / gas.time().stage(0).duration();
    double atoms = 1e4;
    Formula wave =
        Formula.apply(
            UnaryFunction.COS, Variable.X.times(8 * Math.PI / gas.lattice().axis(0).length()));
    Polynomial light = Polynomial.of(Operator.field(1));
    Polynomial coupling =
        light
            .plus(light.adjoint())
            .times(Coefficient.of(wave).times(rate / Math.sqrt(atoms)))
            .plus(Polynomial.density(1).times(Coefficient.of(wave.times(wave)).times(rate / atoms)))
            .times(Polynomial.density(0));
    List<Component> components = new ArrayList<>(gas.model().components());
    components.add(Component.mode("c", Formula.of(3 * rate), Formula.of(0)));
    Model model =
        new Model(
            gas.model().hbar(),
            components,
            List.of(new Term.Local("hamiltonian", coupling)),
            List.of(Jump.loss("loss", 1, 1, Formula.of(rate))),
            Optional.empty());
    return new Problem(
        gas.method(),
        gas.lattice(),
        model,
        List.of(model),
        List.of(gas.initial().get(0), new InitialState.Vacuum()),
        gas.time(),
        gas.ensemble(),
        gas.output(),
        gas.mps());
  }
}
