package org.sqhd.engine.accuracy.step;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.numerics.storage.Storage;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.Spectrum;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.Stepper;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.simulation.Batch;
import org.sqhd.engine.simulation.BatchPlan;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.SharedPreparation;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.simulation.Solver;
import org.sqhd.engine.simulation.StepChecked;

/**
 * Runs of a problem at other steps, with no matrices and with few trajectories. They share one
 * initial state, and show their progress as the run's preparation. Work is counted in sub-steps of
 * one site.
 */
final class Trials {
  /** From this many trajectories on, a trial has groups, whose scatter shows what is chance. */
  static final int GROUPED = 32;

  private static final int GROUPS = 4;

  /** The most work in a trial with more trajectories than that, however large the ensemble. */
  static final double WIDEST = 0x1p29;

  /** A stage keeps all its samples up to this many, or while they take no more than that work. */
  private static final int FEW_SAMPLES = 10;

  private static final double CHEAP_SAMPLES = 0x1p22;

  /** A step costs this many sites more than it has; a sample, or the start, that many steps. */
  private static final int STEP_OVERHEAD = 32;

  private static final int STEPS_A_SAMPLE = 15;

  /** Groups of larger fields take turns, to keep within the memory of one worker. */
  private static final int MOST_SITES_AT_ONCE = 1 << 16;

  /** About as many are kept of a spectrum. */
  private static final int SPECTRUM_ENTRIES = 1 << 13;

  private final Problem problem;
  private final Solver solver;
  private final Preparation preparation;
  private final String activity;
  private final Problem standIn;
  private double spent;

  /**
   * The last trial of an ensemble. The next at the same steps shares its tables and trajectories.
   */
  private record Begun(BatchedSimulation simulation, List<Trial.Totals> groups) {}

  private Optional<Begun> begun = Optional.empty();

  Trials(Problem problem, Solver solver, Preparation preparation, String activity) {
    this.problem = problem;
    this.solver = solver;
    this.preparation = SharedPreparation.unreported(preparation);
    this.activity = activity;
    List<Stage> stages =
        problem.time().stages().stream().map(s -> s.withSteps(s.steps(), samples(s))).toList();
    standIn =
        problem
            .withTime(new TimeGrid(stages, false))
            .withOutput(new Output(standIns(problem), problem.output().matrixSamples()));
  }

  /** A divisor, so that the trials' samples are among the run's. */
  private int samples(Stage stage) {
    int all = stage.samples();
    if (problem.sampled()
        || problem.output().reference().isPresent()
        || all * STEPS_A_SAMPLE * stepWork(1) <= CHEAP_SAMPLES) {
      return all;
    }
    return IntStream.concat(
            IntStream.iterate(FEW_SAMPLES, n -> n >= 4, n -> n - 1),
            IntStream.rangeClosed(FEW_SAMPLES, all))
        .filter(n -> all % n == 0)
        .findFirst()
        .orElse(all);
  }

  /** The observables, with slices for matrices, and the densities that say where the gas is. */
  private static List<Observable> standIns(Problem problem) {
    List<Observable> observables = new ArrayList<>();
    List<Observable> densities = new ArrayList<>();
    for (Observable observable : problem.output().observables()) {
      if (observable instanceof Spectrum spectrum) {
        observables.add(thinned(spectrum, problem));
        continue;
      }
      if (observable.quantity().isEmpty()) {
        List<Observable> averages = ShotStandIns.of(observable, problem);
        observables.addAll(averages);
        for (Observable average : averages) {
          if (average instanceof Observable.OfComponent own) {
            densities.add(
                new Observable.OfComponent(own.name(), own.component(), Quantity.DENSITY));
          } else if (average == Quantity.G1_ORIGIN) {
            densities.add(Quantity.DENSITY);
          }
        }
        continue;
      }
      Function<Quantity, Observable> alike =
          quantity ->
              observable instanceof Observable.OfComponent own
                  ? new Observable.OfComponent(own.name(), own.component(), quantity)
                  : quantity;
      List<Quantity> wanted =
          switch (observable.quantity().get()) {
            case G1, CONDENSATE_FRACTION -> List.of(Quantity.G1_ORIGIN);
            case G2 -> List.of(Quantity.G2_SAME, Quantity.G2_ORIGIN);
            case MOMENTUM_G2 -> List.of(Quantity.MOMENTUM_G2_SAME);
            case SHOTS -> List.of(Quantity.DENSITY);
            default -> List.of(observable.quantity().get());
          };
      wanted.stream().map(alike).forEach(observables::add);
      if (wanted.stream()
          .anyMatch(q -> Sizes.isRatio(q) || q == Quantity.CURRENT || q == Quantity.DENSITY)) {
        densities.add(alike.apply(Quantity.DENSITY));
      }
    }
    observables.addAll(densities.isEmpty() ? List.of(Quantity.DENSITY) : densities);
    return observables;
  }

  /** A trial holds many more copies of its moments than a run does. */
  private static Spectrum thinned(Spectrum spectrum, Problem problem) {
    long entries =
        (long) spectrum.window(problem.time()).samples()
            * (spectrum.onSites() ? problem.lattice().sites() : 0);
    int stride = (int) (entries / SPECTRUM_ENTRIES) | 1;
    return new Spectrum(
        spectrum.key(), spectrum.stages(), spectrum.from(), spectrum.order(), stride);
  }

  /** The problem that the trials run, but for its steps and trajectories. */
  Problem problem() {
    return standIn;
  }

  boolean sampled() {
    return problem.sampled();
  }

  /** Whether a trial at the run's steps is the run, bit for bit. */
  boolean areTheRun() {
    return !problem.batched()
        && !problem.time().checkStep()
        && !problem.time().checks().grid()
        && standIn.time().samples() == problem.time().samples()
        && standIn.output().equals(problem.output());
  }

  /** The work of all the trials so far, as if none had gone on from another. */
  double spent() {
    return spent;
  }

  /** Of a trial; that of a sampled method also takes half steps, along two paths. */
  double work(int[] steps, List<Stepper> steppers, long trajectories) {
    return work(steps, steppers, standIn, trajectories) * (sampled() ? 5 : 1);
  }

  double workOfRun(int[] steps, List<Stepper> steppers) {
    return work(steps, steppers, problem, problem.ensemble().trajectories());
  }

  private double work(int[] steps, List<Stepper> steppers, Problem of, long trajectories) {
    double subSteps =
        IntStream.range(0, steps.length)
            .mapToDouble(s -> (double) steps[s] * steppers.get(s).subSteps())
            .sum();
    double samples = of.time().samples() + 1.0;
    return (subSteps + (sampled() ? 1 : STEPS_A_SAMPLE) * samples) * stepWork(trajectories);
  }

  private double stepWork(long trajectories) {
    double sites = (double) problem.lattice().sites() * problem.components();
    boolean modes = problem.method().averaging() == Method.Averaging.OVER_MODES;
    return (sites + STEP_OVERHEAD) * (sampled() ? trajectories : modes ? sites : 1);
  }

  /**
   * A trial with these steps in each stage. A sampled method gives a second outcome, at half the
   * step along the same noise.
   *
   * @param stretch a factor of the stages' durations
   */
  List<TrialSeries> run(int[] steps, List<Stepper> steppers, long trajectories, double stretch) {
    spent += work(steps, steppers, trajectories);
    List<Stage> stages =
        IntStream.range(0, steps.length)
            .mapToObj(
                s ->
                    standIn
                        .time()
                        .stage(s)
                        .withSteps(steps[s])
                        .with(steppers.get(s))
                        .stretched(stretch))
            .toList();
    TimeGrid time = new TimeGrid(stages, sampled());
    Problem trial =
        standIn.withTime(time).withEnsemble(new Ensemble(trajectories, 1, Optional.empty()));
    String doing =
        activity
            + ", by a trial of "
            + time.steps()
            + " steps"
            + (sampled() ? " and " + trajectories + " trajectories" : "");
    DoubleConsumer pulse = share -> preparation.progress(doing, share);
    try {
      begun = begun.filter(last -> last.simulation.problem().time().equals(time));
      Simulation simulation =
          begun.isPresent() ? begun.get().simulation : solver.prepare(trial, preparation);
      if (simulation instanceof BatchedSimulation batched) {
        return sampled() ? halved(batched, trajectories, pulse) : List.of(summed(batched, pulse));
      }
      List<Snapshot> samples =
          Trial.evolve((SequentialSimulation) simulation, preparation.threads(), pulse).samples();
      return List.of(
          new TrialSeries(
              simulation.results(samples).series(), List.of(), samples, Double.POSITIVE_INFINITY));
    } catch (ArithmeticException overflow) {
      return List.of(TrialSeries.OVERFLOW, TrialSeries.OVERFLOW);
    }
  }

  /** Over all of its modes. */
  private TrialSeries summed(BatchedSimulation simulation, DoubleConsumer pulse) {
    BatchPlan plan = simulation.plan();
    int count = (int) Math.min(GROUPS, plan.batches());
    List<Trial.Totals> groups =
        inGroups(simulation, List.of(), count, plan.batches(), plan::batch, pulse);
    return TrialSeries.of(simulation.results(merged(simulation, groups).samples()).series());
  }

  private List<TrialSeries> halved(
      BatchedSimulation simulation, long trajectories, DoubleConsumer pulse) {
    List<Trial.Totals> earlier = begun.map(Begun::groups).orElse(List.of());
    long done = earlier.stream().mapToLong(Trial.Totals::batches).sum();
    // A single batch is the first group's however many there are.
    boolean continues = done * Lanes.MOST < trajectories && (done == 1 || earlier.size() == GROUPS);
    // The step check takes every trajectory of a batch this small.
    List<Trial.Totals> groups =
        inGroups(
            simulation,
            continues ? earlier : List.of(),
            trajectories < GROUPED ? 1 : GROUPS,
            trajectories / Lanes.MOST,
            i -> new Batch(i, i * Lanes.MOST, Lanes.MOST, true),
            pulse);
    begun = Optional.of(new Begun(simulation, groups));
    Trial.Totals all = merged(simulation, groups);
    double breakdown =
        all.horizon() == Breakdown.NO_HORIZON
            ? Double.POSITIVE_INFINITY
            : simulation.problem().time().midpoint(all.horizon());
    StepChecked run = (StepChecked) simulation;
    return Stream.of(false, true)
        .map(
            half ->
                new TrialSeries(
                    run.checked(all.samples(), half),
                    groups.stream().map(group -> run.checked(group.samples(), half)).toList(),
                    List.of(),
                    breakdown))
        .toList();
  }

  /** The batches, dealt out in turn to that many groups, which go on from any earlier ones. */
  private List<Trial.Totals> inGroups(
      BatchedSimulation simulation,
      List<Trial.Totals> earlier,
      int count,
      long batches,
      LongFunction<Batch> batch,
      DoubleConsumer pulse) {
    Trial.Totals[] groups = new Trial.Totals[count];
    boolean small = problem.lattice().sites() * problem.components() <= MOST_SITES_AT_ONCE;
    (small ? preparation.threads() : ParallelLoop.SERIAL)
        .all(
            count,
            g -> {
              long own = (batches - g + count - 1) / count;
              Trial.Totals first = g < earlier.size() ? earlier.get(g) : Trial.Totals.NONE;
              groups[g] =
                  Trial.batches(simulation, first, own, i -> batch.apply(i * count + g), pulse);
            });
    return List.of(groups);
  }

  private static Trial.Totals merged(BatchedSimulation simulation, List<Trial.Totals> groups) {
    int horizon = groups.stream().mapToInt(Trial.Totals::horizon).min().orElseThrow();
    Storage storage = simulation.storage();
    List<Snapshot> all = new ArrayList<>();
    for (int s = 0; s < simulation.problem().time().samplesBefore(horizon); s++) {
      Snapshot sum = new Snapshot(s, new double[simulation.snapshotLength(s)]);
      for (Trial.Totals group : groups) {
        simulation.merge(sum, group.samples().get(s).loaded());
      }
      all.add(sum.keptIn(storage));
    }
    return new Trial.Totals(all, horizon, groups.stream().mapToLong(Trial.Totals::batches).sum());
  }
}
