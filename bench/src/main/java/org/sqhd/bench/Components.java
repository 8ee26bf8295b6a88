package org.sqhd.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.model.Jump;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;

/**
 * The cost of a step against the number of components. Each has a contact term and one-body loss,
 * and is tied to the next by a density and a Rabi coupling, so the terms grow as the components do.
 * Arguments: methods.
 */
public final class Components {
  private static final List<Integer> COUNTS = List.of(1, 2, 3, 7);
  private static final int STEPS = 300;
  private static final int TRAJECTORIES = 64;

  private Components() {}

  public static void main(String[] arguments) {
    for (String name :
        arguments.length > 0
            ? List.of(arguments)
            : List.of("twa", "positive-p", "stochastic-bogoliubov")) {
      Method method = Method.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
      double[] costs = Turns.medians(COUNTS.stream().map(count -> timer(method, count)).toList());
      for (int i = 0; i < costs.length; i++) {
        System.out.printf(
            Locale.ROOT,
            "%s, %d components: %.1f ns a site and step, %.1f a component%n",
            name,
            COUNTS.get(i),
            costs[i],
            costs[i] / COUNTS.get(i));
      }
    }
  }

  private static DoubleSupplier timer(Method method, int count) {
    Problem single = ShockWave.problem(method, "300", STEPS, Quantity.DENSITY);
    Component field = single.model().component(0);
    List<Component> components = new ArrayList<>();
    List<Term> terms = new ArrayList<>();
    List<Jump> jumps = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      components.add(
          new Component(
              "c" + c, 1, Optional.empty(), field.potential(), field.coupling().times(0.1)));
      jumps.add(Jump.loss("loss", c, 1, Formula.of(10)));
      if (c > 0) {
        Polynomial rabi =
            Polynomial.of(Operator.field(c).adjoint(), Operator.field(c - 1)).times(1000);
        terms.add(new Term.Local("rabi", rabi.plus(rabi.adjoint())));
        terms.add(
            new Term.Local(
                "cross", Polynomial.density(c).times(Polynomial.density(c - 1)).times(0.1)));
      }
    }
    Model model = new Model(1, components, terms, jumps, Optional.empty());
    Problem problem =
        new Problem(
            method,
            single.lattice(),
            model,
            List.of(model),
            Collections.nCopies(count, single.initial().get(0)),
            single.time(),
            single.ensemble(),
            single.output(),
            single.mps());
    return Turns.timer(
        problem, TRAJECTORIES, (double) TRAJECTORIES * STEPS * single.lattice().sites());
  }
}
