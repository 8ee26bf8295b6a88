package org.sqhd.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.model.Jump;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Reservoir;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.observable.quantity.OutputChecks;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.Feature;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.MpsSettings;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Precision;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.BoundaryTermCheck;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Simulation;

/** Builds a problem in a few words. Unless told otherwise ħ = m = 1 and the seed is 1. */
public final class Case {
  private List<Method> methods = List.of();
  private Method method = Method.GPE;
  private Precision precision = Precision.DOUBLE;
  private Lattice lattice;
  private double hbar = 1;
  private double mass = 1;
  private Formula coupling = Formula.of(0);
  private Formula potential = Formula.of(0);
  private InitialState initial =
      new InitialState.Coherent((x, y, z) -> 1, Profile.ZERO, OptionalDouble.empty());
  private TimeGrid time = new TimeGrid(1, 1, 1, false);
  private long trajectories = 8;
  private long seed = 1;
  private List<Observable> observables = List.of(Quantity.DENSITY);

  private final List<Term> terms = new ArrayList<>();
  private final List<Jump> jumps = new ArrayList<>();
  private final List<Component> empty = new ArrayList<>();
  private Optional<Reservoir> reservoir = Optional.empty();

  private Case(Lattice lattice) {
    this.lattice = lattice;
  }

  public static Case ring(int points, double length) {
    return new Case(Lattice.ring(points, length));
  }

  public static Case box(Boundary boundary, int[] points, double... lengths) {
    List<Axis> axes =
        IntStream.range(0, points.length)
            .mapToObj(a -> new Axis(points[a], lengths[a], boundary))
            .toList();
    return new Case(new Lattice(axes, Kinetic.SPECTRAL));
  }

  /** The shock wave of Simmons, Pillay and Kheruntsyan. */
  public static Case shockWave(double atoms) {
    Profile bump = (x, y, z) -> Math.pow(1 + Math.exp(-x * x / (2 * 0.007 * 0.007)), 2);
    return ring(300, 1)
        .coupling(4.77327)
        .initial(new InitialState.Coherent(bump, Profile.ZERO, OptionalDouble.of(atoms)))
        .time(0.001, 300, 2);
  }

  public Case method(Method value) {
    method = value;
    return this;
  }

  /** One for each stage. */
  public Case methods(Method... values) {
    methods = List.of(values);
    return this;
  }

  public Case kinetic(Kinetic value) {
    lattice = new Lattice(lattice.axes(), value);
    return this;
  }

  public Case units(double hbarValue, double massValue) {
    hbar = hbarValue;
    mass = massValue;
    return this;
  }

  public Case coupling(double value) {
    coupling = Formula.of(value);
    return this;
  }

  public Case coupling(DoubleUnaryOperator ofTime) {
    coupling = Drives.ofTime(ofTime);
    return this;
  }

  public Case potential(DoubleUnaryOperator ofX) {
    return potential(Formula.of("V", along(ofX)));
  }

  public Case potential(Formula value) {
    potential = value;
    return this;
  }

  public Case initial(InitialState value) {
    initial = value;
    return this;
  }

  public Case state(DoubleUnaryOperator density, DoubleUnaryOperator phase) {
    return initial(new InitialState.Coherent(along(density), along(phase), OptionalDouble.empty()));
  }

  public Case uniform(double density) {
    return state(x -> density, x -> 0);
  }

  public Case groundState(DoubleUnaryOperator trap, double atoms) {
    return initial(new InitialState.GroundState(along(trap), atoms, Profile.ZERO));
  }

  public Case time(double end, int steps, int samples) {
    time = new TimeGrid(end, steps, samples, time.checkStep());
    return this;
  }

  public Case stages(Stage... stages) {
    time = new TimeGrid(List.of(stages), time.checkStep());
    return this;
  }

  public Case term(Term term) {
    terms.add(term);
    return this;
  }

  public Case jump(Jump jump) {
    jumps.add(jump);
    return this;
  }

  /** A further, free component in its vacuum. */
  public Case emptyComponent(String name) {
    empty.add(new Component(name, mass, Optional.empty(), Formula.of(0), Formula.of(0)));
    return this;
  }

  /** Without one, spgpe has a reservoir that does nothing. */
  public Case reservoir(Reservoir value) {
    reservoir = Optional.of(value);
    return this;
  }

  public Case singlePrecision() {
    precision = Precision.SINGLE;
    return this;
  }

  public Case checkStep() {
    time = new TimeGrid(time.stages(), true);
    return this;
  }

  public Case trajectories(long value) {
    trajectories = value;
    return this;
  }

  public Case seed(long value) {
    seed = value;
    return this;
  }

  /**
   * Every built-in observable that the case, as it is so far, can give. That leaves out those that
   * noise makes NaN in empty modes, and those for which bdg gives up its mode functions.
   */
  public Case observeAll() {
    return observe(
        Arrays.stream(Quantity.values())
            .filter(quantity -> OutputChecks.of(observe(quantity).problem()).isEmpty())
            .filter(quantity -> quantity != Quantity.SHOTS || method.takes(Feature.SHOTS))
            .filter(quantity -> !quantity.key().startsWith("momentum-g2"))
            .filter(quantity -> method != Method.BDG || !quantity.is(Quantity.Trait.WICK))
            .toArray(Observable[]::new));
  }

  public Case observe(Observable... values) {
    observables = List.of(values);
    return this;
  }

  public Problem problem() {
    List<Component> components = new ArrayList<>(empty);
    components.add(0, new ContactGas(hbar, mass, coupling, potential).model().component(0));
    List<InitialState> states = new ArrayList<>(List.of(initial));
    states.addAll(Collections.nCopies(empty.size(), new InitialState.Vacuum()));
    Formula zero = Formula.of(0);
    Optional<Reservoir> idle =
        Optional.of(new Reservoir(zero, zero, zero, Double.POSITIVE_INFINITY));
    Model model =
        new Model(
            hbar,
            components,
            terms,
            jumps,
            method == Method.SPGPE || methods.contains(Method.SPGPE)
                ? reservoir.or(() -> idle)
                : reservoir);
    Problem problem =
        new Problem(
            method,
            lattice,
            model,
            Collections.nCopies(time.stages().size(), model),
            states,
            time,
            new Ensemble(trajectories, seed, Optional.empty(), precision),
            new Output(observables, Output.MatrixSamples.LAST),
            MpsSettings.ADAPTIVE);
    return methods.isEmpty() ? problem : problem.withMethods(methods);
  }

  public Outcome run() {
    return run(KernelChoice.get().kernel());
  }

  public Outcome run(Kernel kernel) {
    return Outcome.of(prepare(kernel));
  }

  /** For many small ensembles, which would each bring a pilot of thousands of trajectories. */
  public Outcome runWithoutBoundaryTest() {
    return runWithoutBoundaryTest(KernelChoice.get().kernel());
  }

  public Outcome runWithoutBoundaryTest(Kernel kernel) {
    return Outcome.batches((BatchedSimulation) prepare(kernel), BoundaryTermCheck.NONE);
  }

  private Simulation prepare(Kernel kernel) {
    Problem problem = problem();
    assertThat(Simulations.objections(problem, Long.MAX_VALUE)).isEmpty();
    return Simulations.solver(problem.method(), () -> kernel)
        .prepare(problem, Preparation.UNWATCHED);
  }

  private static Profile along(DoubleUnaryOperator ofX) {
    return (x, y, z) -> ofX.applyAsDouble(x);
  }
}
