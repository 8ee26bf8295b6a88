package org.sqhd.engine.scheme.stage;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Reservoir;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stepper;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.representation.ModeCoupling;
import org.sqhd.engine.representation.Representation;
import org.sqhd.engine.scheme.local.LocalSplitting;
import org.sqhd.engine.term.Hamiltonian;

/**
 * The equations of one stage, with the lattice, the steps and the kernel that they are run on.
 *
 * @param equations those of the fields. Their model lacks any single modes
 * @param coupling the rest, if the problem has single modes
 * @param threads those that may share its {@link #forSingleField single field}
 */
public record StageEquations(
    Problem problem,
    int stage,
    Equations equations,
    Kernel kernel,
    Optional<ModeCoupling> coupling,
    ParallelLoop threads) {
  private static final int LARGE_GRID = 1 << 15;

  /** The sub-steps that a run's trials take together, at the least. */
  private static final int TRIAL_STEPS = 1 << 9;

  public StageEquations(Problem problem, int stage, Equations equations, Kernel kernel) {
    this(problem, stage, equations, kernel, Optional.empty(), ParallelLoop.SERIAL);
  }

  /** Those of each stage's method, with {@link SteppedTables}. */
  public static List<StageEquations> of(Problem problem, Kernel kernel) {
    return of(problem, Representation::of, kernel);
  }

  /** The same in the representation that each method is given. */
  public static List<StageEquations> of(
      Problem problem, Function<Method, Representation> rule, Kernel kernel) {
    return derived(SteppedTables.of(problem), rule, kernel);
  }

  /** The same with the tables themselves, for bounds that must hold whatever the steps. */
  public static List<StageEquations> asWritten(Problem problem, Kernel kernel) {
    return derived(problem, Representation::of, kernel);
  }

  /** Those of its mean field. */
  public static List<StageEquations> ofMeanField(Problem problem, Kernel kernel) {
    return of(
        problem,
        method ->
            (model, cell) ->
                Representation.of(method).meanField().equations(model, cell).withoutNoise(),
        kernel);
  }

  private static List<StageEquations> derived(
      Problem problem, Function<Method, Representation> rule, Kernel kernel) {
    return IntStream.range(0, problem.stageModels().size())
        .mapToObj(s -> derived(problem, s, Representation.inStage(problem, s, rule), kernel))
        .toList();
  }

  private static StageEquations derived(
      Problem problem, int stage, Function<Model, Equations> rule, Kernel kernel) {
    Model model = problem.stageModels().get(stage);
    if (!model.hasSingleModes()) {
      return new StageEquations(problem, stage, rule.apply(model), kernel);
    }
    ModeCoupling coupling = ModeCoupling.of(model, problem.lattice().cellVolume(), rule);
    return new StageEquations(problem, stage, coupling.fields(), kernel).with(coupling);
  }

  public Method method() {
    return problem.method(stage);
  }

  public Lattice lattice() {
    return problem.lattice();
  }

  public TimeGrid time() {
    return problem.time();
  }

  public Model model() {
    return equations.model();
  }

  /** Δt. */
  public double step() {
    return time().stage(stage).step();
  }

  public Stepper stepper() {
    return time().stage(stage).stepper();
  }

  public int firstStep() {
    return time().stepsBefore(stage) + 1;
  }

  /** The middle of its first step, where every coefficient is first needed. */
  public double firstTime() {
    return time().start(stage) + step() / 2;
  }

  public boolean imaginary() {
    return time().stage(stage).imaginary();
  }

  /** The largest kinetic energy of a mode that the field keeps. */
  public double cutoff() {
    return model().reservoir().map(Reservoir::cutoff).orElse(Double.POSITIVE_INFINITY);
  }

  /** The complex fields of a trajectory. */
  public int fields() {
    return equations.variables().size();
  }

  /** Whether the local terms are those of one field with a contact coupling g(t), in real time. */
  public boolean isKerr() {
    return coupling.isEmpty() && hasKerrField();
  }

  /** The same, but for what any single modes do. */
  public boolean hasKerrField() {
    return model().size() == 1
        && model().terms().stream().allMatch(Term::kinetic)
        && model().jumps().isEmpty()
        && model().reservoir().isEmpty()
        && !model().component(0).coupling().usesPosition()
        && !imaginary();
  }

  /** Whether it has a loss in momentum, and its representation a vacuum for that to admit. */
  public boolean admitsVacuum() {
    return equations.vacuum() > 0 && !model().terms(Term.MomentumLoss.class).isEmpty();
  }

  public boolean isLinear() {
    if (coupling.isPresent()) {
      Model whole = problem.stageModels().get(stage);
      return Hamiltonian.of(lattice(), whole).degree() <= 2
          && whole.jumps().stream()
              .allMatch(jump -> jump.operator().degree() <= 1 && !jump.followsDensity());
    }
    return equations.drift().stream().allMatch(drift -> drift.degree() <= 1)
        && equations.densityJumps().isEmpty()
        && hamiltonian().degree() <= 2;
  }

  public Hamiltonian hamiltonian() {
    return Hamiltonian.of(lattice(), model());
  }

  /**
   * Whether a single field should have {@link Kernel#forSingleField}. Steps that are chosen come
   * with trials, which share the kernel's compilation, so on a large grid a short one counts as
   * long.
   */
  public static boolean suitsSingleField(Problem problem) {
    TimeGrid time = problem.time();
    boolean amongTrials =
        problem.lattice().sites() >= LARGE_GRID
            && time.stages().stream().anyMatch(s -> s.automatic() || s.stepper() != Stepper.STRANG);
    long steps = problem.components() * time.subSteps();
    return KernelChoice.suitsSingleField(
        problem.lattice(), amongTrials ? Math.max(steps, TRIAL_STEPS) : steps);
  }

  /** The same for one field, in the scalar layout and in double precision. */
  public StageEquations forSingleField() {
    return new StageEquations(
        problem,
        stage,
        equations,
        suitsSingleField(problem)
            ? KernelChoice.inDoublePrecision(kernel).forSingleField(threads)
            : ScalarKernel.INSTANCE,
        coupling,
        threads);
  }

  public StageEquations with(ParallelLoop loop) {
    return new StageEquations(problem, stage, equations, kernel, coupling, loop);
  }

  public StageEquations with(Equations other) {
    return new StageEquations(problem, stage, other, kernel, coupling, threads);
  }

  /** With those of single modes. Floats hold their values in units that make them about 1. */
  public StageEquations with(ModeCoupling modes) {
    ModeCoupling own =
        kernel.lanes().single()
            ? modes.inUnits(value -> SiteProgram.unit(this, value), lattice().cellVolume())
            : modes;
    return new StageEquations(problem, stage, own.fields(), kernel, Optional.of(own), threads);
  }

  /** With the drift alone, in the same phase space. */
  public StageEquations silent() {
    return new StageEquations(
        problem,
        stage,
        equations.with(equations.drift(), List.of()),
        kernel,
        coupling.map(ModeCoupling::silent),
        threads);
  }

  /** Those of the fields, of any single modes, and of their joint noise. */
  public List<Equations> sides() {
    return coupling
        .map(own -> List.of(equations, own.modes(), own.joint()))
        .orElse(List.of(equations));
  }

  public LocalSplitting localSplitting() {
    return new LocalSplitting(equations, lattice().cellVolume(), stepper().order());
  }

  /** Tables of that length for the workers of a process. */
  public Supplier<StepTable> tables(long length, Supplier<StepTable> source) {
    return StepTable.shared(time(), firstStep(), time().stepsBefore(stage + 1), length, source);
  }
}
