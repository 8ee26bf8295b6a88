package org.sqhd.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.UnaryFunction;
import org.sqhd.engine.formula.Variable;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Place;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Moves;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.numerics.noise.NoisePath;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.scheme.FieldGroup;
import org.sqhd.engine.scheme.Scheme;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * The cost of a step with hopping by shifts, over that of the same components with the lattice's
 * own kinetic energy. Arguments: methods with commas between them, and a pattern for the cases.
 */
public final class Hopping {
  private static final int STEPS = 150;
  private static final int SITE_TRAJECTORIES = 1 << 13;

  /** How neighbours are joined. */
  private enum Bonds {
    KINETIC,
    UNIFORM,
    TRIANGULAR,
    BETWEEN_COMPONENTS,
    VARYING
  }

  private record Case(String grid, Boundary boundary, int components, Bonds bonds) {}

  private static final List<Case> CASES =
      List.of(
          new Case("256", Boundary.PERIODIC, 1, Bonds.UNIFORM),
          new Case("255", Boundary.WALLS, 1, Bonds.UNIFORM),
          new Case("32x32", Boundary.PERIODIC, 1, Bonds.UNIFORM),
          new Case("32x32", Boundary.PERIODIC, 1, Bonds.TRIANGULAR),
          new Case("256x256", Boundary.PERIODIC, 1, Bonds.TRIANGULAR),
          new Case("256", Boundary.PERIODIC, 2, Bonds.BETWEEN_COMPONENTS),
          new Case("251", Boundary.PERIODIC, 2, Bonds.BETWEEN_COMPONENTS),
          new Case("255", Boundary.WALLS, 2, Bonds.BETWEEN_COMPONENTS),
          new Case("32x32", Boundary.PERIODIC, 2, Bonds.BETWEEN_COMPONENTS),
          new Case("31x31", Boundary.WALLS, 2, Bonds.BETWEEN_COMPONENTS),
          new Case("256x256", Boundary.PERIODIC, 2, Bonds.BETWEEN_COMPONENTS),
          new Case("32x32x32", Boundary.PERIODIC, 2, Bonds.BETWEEN_COMPONENTS),
          new Case("256", Boundary.PERIODIC, 1, Bonds.VARYING));

  private Hopping() {}

  public static void main(String[] arguments) {
    String names = arguments.length > 0 ? arguments[0] : "twa,positive-p,gpe";
    Pattern wanted = Pattern.compile(arguments.length > 1 ? arguments[1] : "");
    for (String name : Arrays.stream(names.split(",", -1)).toList()) {
      Method method = Method.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
      for (Case each : CASES.stream().filter(c -> wanted.matcher(c.toString()).find()).toList()) {
        double[] costs =
            Turns.medians(
                List.of(timer(method, each, Bonds.KINETIC), timer(method, each, each.bonds)));
        System.out.printf(
            Locale.ROOT,
            "%s, %s: %.1f ns a site and step, %.2f times kinetic = lattice%n",
            name,
            each,
            costs[1],
            costs[1] / costs[0]);
      }
    }
  }

  private static DoubleSupplier timer(Method method, Case given, Bonds bonds) {
    int steps = List.of("256x256", "32x32x32").contains(given.grid) ? STEPS / 5 : STEPS;
    Problem single = ShockWave.problem(method, given.grid, steps, Quantity.NUMBER);
    Lattice lattice =
        new Lattice(
            single.lattice().axes().stream()
                .map(axis -> new Axis(axis.points(), axis.length(), given.boundary))
                .toList(),
            Kinetic.LATTICE);
    Optional<Formula> dispersion = Optional.of(Formula.of(0)).filter(f -> bonds != Bonds.KINETIC);
    Formula coupling = single.model().component(0).coupling().times(0.1);
    List<Component> components = new ArrayList<>();
    List<Term> terms = new ArrayList<>();
    for (int c = 0; c < given.components; c++) {
      components.add(new Component("c" + c, 1, dispersion, Formula.of(0), coupling));
      for (int axis = 0; axis < lattice.dimensions() && bonds != Bonds.KINETIC; axis++) {
        terms.add(hop(lattice, 1 << axis, c, (c + 1) % given.components, bonds));
      }
      if (bonds == Bonds.TRIANGULAR) {
        terms.add(hop(lattice, 0b11, c, c, bonds));
      }
    }
    Model model = new Model(1, components, terms, List.of(), Optional.empty());
    Problem problem =
        new Problem(
            method,
            lattice,
            model,
            List.of(model),
            Collections.nCopies(given.components, single.initial().get(0)),
            single.time(),
            single.ensemble(),
            single.output(),
            single.mps());
    if (method == Method.GPE) {
      return meanFieldTimer(problem, steps);
    }
    int trajectories =
        Math.max(Lanes.MOST, SITE_TRAJECTORIES / Integer.highestOneBit(lattice.sites() + 1));
    return Turns.timer(problem, trajectories, (double) trajectories * steps * lattice.sites());
  }

  /** The steps alone, on one thread, with the kernel of a long run. */
  private static DoubleSupplier meanFieldTimer(Problem problem, int steps) {
    int sites = problem.lattice().sites();
    Kernel kernel =
        KernelChoice.fillsLanes(problem.lattice())
            ? KernelChoice.get().kernel().forSingleField(ParallelLoop.SERIAL)
            : ScalarKernel.INSTANCE;
    FieldGroup group = Scheme.of(StageEquations.ofMeanField(problem, kernel)).newGroup();
    ComplexField[] fields = ComplexField.zeros(problem.components(), sites);
    for (ComplexField field : fields) {
      Arrays.setAll(field.re(), site -> 7 + Math.cos(site));
    }
    int repeats = Math.max(1, 2 * SITE_TRAJECTORIES / sites);
    return () -> {
      long start = System.nanoTime();
      for (int i = 0; i < repeats; i++) {
        group.write(fields, false, 0);
        group.start(0, 1, NoisePath.PLAIN);
        group.steps(1, steps);
      }
      return (System.nanoTime() - start) / ((double) repeats * steps * sites);
    };
  }

  /** -J ψ†(x) ψ(x + Δx) + h.c., with the lattice's own J, and a bit for each axis of the step. */
  private static Term hop(Lattice lattice, int axes, int to, int from, Bonds bonds) {
    double spacing = lattice.axis(0).spacing();
    Place next = new Place.Shift(IntStream.range(0, 3).mapToObj(a -> (axes >> a) & 1).toList());
    Formula profile =
        bonds == Bonds.VARYING ? Formula.apply(UnaryFunction.COS, Variable.X) : Formula.of(1);
    Polynomial hop =
        Polynomial.of(Operator.field(to).adjoint())
            .times(Moves.moved(Polynomial.of(Operator.field(from)), next, lattice))
            .times(Coefficient.of(profile).times(-0.5 / (spacing * spacing)));
    return new Term.Hopping("hopping", hop.plus(hop.adjoint()));
  }
}
