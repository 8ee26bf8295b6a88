package org.sqhd.engine.mps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.sqhd.engine.accuracy.ScenarioWarnings;
import org.sqhd.engine.accuracy.resolution.EdgeWarning;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.mps.dmrg.GroundProblem;
import org.sqhd.engine.mps.hubbard.BoseHubbard;
import org.sqhd.engine.mps.hubbard.DefaultLimits;
import org.sqhd.engine.mps.hubbard.Limits;
import org.sqhd.engine.mps.hubbard.Occupations;
import org.sqhd.engine.mps.measurement.Readout;
import org.sqhd.engine.mps.measurement.SampleLayout;
import org.sqhd.engine.mps.state.Chain;
import org.sqhd.engine.numerics.linalg.Product;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.observable.quantity.Coordinates;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Snapshot;

/**
 * A problem made ready for the {@code mps} method.
 *
 * @param occupations {@link Occupations#initial}
 * @param ground present if the run starts from a ground state
 */
record MpsSimulation(
    BoseHubbard model,
    Limits limits,
    double[] occupations,
    double[] phases,
    Optional<GroundProblem> ground,
    List<Warning> warnings)
    implements SequentialSimulation {
  private static final long PIECE_NANOS = TimeUnit.MILLISECONDS.toNanos(400);

  static MpsSimulation of(BoseHubbard model, double[] occupations) {
    Problem problem = model.problem();
    Limits limits = DefaultLimits.limits(model, occupations);
    Optional<GroundProblem> ground = Optional.empty();
    if (model.initial() instanceof InitialState.GroundState state) {
      double[] trap = Occupations.trap(model, state);
      int atoms = (int) Math.round(state.particles());
      ground =
          Optional.of(new GroundProblem(trap, model.interaction(0), atoms, occupations, limits));
    }
    List<Warning> warnings =
        new ArrayList<>(ScenarioWarnings.of(problem, densities(model, occupations)));
    warnings.addAll(new Forecast(model, occupations, limits).warnings());
    double[] phases = model.initial().phaseOn(problem.lattice());
    return new MpsSimulation(
        model, limits, occupations, phases, ground, ScenarioWarnings.distinct(warnings));
  }

  private static List<double[]> densities(BoseHubbard model, double[] occupations) {
    return List.of(Arrays.stream(occupations).map(n -> n / model.spacing()).toArray());
  }

  /** The initial state, unless that is a ground state. */
  Chain productState() {
    return model.initial() instanceof InitialState.Fock
        ? Chain.fock(model, occupations)
        : Chain.coherent(model, occupations, phases, limits);
  }

  /** Tells problems apart. Single precision hides the last bits of the user's formulas. */
  int fingerprint() {
    Problem problem = problem();
    TimeGrid time = problem.time();
    StringBuilder text = new StringBuilder();
    text.append(model.periodic()).append(ground.isPresent()).append(limits.bondDimension());
    text.append(' ').append(limits.occupation()).append(' ').append(time.steps());
    text.append(' ').append(time.samples()).append(time.checkStep());
    problem.output().observables().forEach(observable -> text.append(observable.key()));
    text.append(problem.output().matrixSamples());
    text.append(model.initial() instanceof InitialState.Fock ? "fock" : "");
    time.stages().stream().skip(1).forEach(s -> text.append(s.steps() + "/" + s.samples() + " "));
    int hash = text.toString().hashCode();
    for (int stage = 0; stage < time.stages().size(); stage++) {
      for (double[] values : List.of(scales(stage), occupations, phases, potentials(stage))) {
        for (double value : values) {
          hash = 31 * hash + Float.hashCode((float) value);
        }
      }
    }
    return hash;
  }

  private double[] scales(int stage) {
    BoseHubbard chain = model.inStage(stage);
    double start = problem().time().start(stage);
    double duration = problem().time().stage(stage).duration();
    return new double[] {
      limits.cutoff(),
      chain.hops(duration),
      chain.interaction(start),
      chain.interaction(start + duration)
    };
  }

  /** At each site, as a stage begins and as it ends. */
  private double[] potentials(int stage) {
    BoseHubbard chain = model.inStage(stage);
    double[] values = new double[2 * model.sites()];
    Arrays.setAll(values, j -> chain.potential(j / 2, problem().time().start(stage + j % 2)));
    return values;
  }

  @Override
  public Problem problem() {
    return model.problem();
  }

  @Override
  public Evolution start(Optional<SavedState> saved, Executor executor, int threads) {
    return new MpsEvolution(this, saved, new ParallelLoop(executor, threads, PIECE_NANOS));
  }

  @Override
  public int snapshotLength(int sample) {
    return Math.toIntExact(new SampleLayout(model, sample).size());
  }

  @Override
  public Results results(List<Snapshot> totals) {
    List<Readout> readouts = totals.stream().map(total -> new Readout(model, total)).toList();
    List<Series> series = new ArrayList<>();
    for (Observable observable : problem().output().observables()) {
      List<Frame> frames =
          readouts.stream()
              .flatMap(r -> r.frame(observable.quantity().orElseThrow()).stream())
              .toList();
      series.add(
          new Series(
              observable.key(), observable.key(), Coordinates.of(observable, problem()), frames));
    }
    // What the numbers show replaces the forecast on the same topic.
    Map<String, Warning> byTopic = new LinkedHashMap<>();
    warnings.forEach(warning -> byTopic.put(warning.topic(), warning));
    Map<String, Double> diagnostics = Map.of();
    if (!readouts.isEmpty()) {
      Accuracy accuracy = new Accuracy(this, readouts, series);
      accuracy.warnings().forEach(warning -> byTopic.put(warning.topic(), warning));
      diagnostics = accuracy.diagnostics();
      EdgeWarning.of(problem(), densities(model, occupations), series)
          .ifPresent(edge -> byTopic.put(edge.topic(), edge));
    }
    return new Results(series, List.copyOf(byTopic.values()), diagnostics);
  }

  @Override
  public Map<String, Double> scales() {
    Map<String, Double> scales = new LinkedHashMap<>();
    scales.put("atoms", Arrays.stream(occupations).sum());
    scales.put("atoms on the fullest site", Occupations.peak(occupations));
    scales.put("spacing in x", model.spacing());
    int stages = problem().time().stages().size();
    for (int stage = 0; stage < stages; stage++) {
      BoseHubbard chain = model.inStage(stage);
      String when = stages == 1 ? "" : " in stage " + (stage + 1);
      double step = problem().time().stage(stage).step();
      scales.put("hopping J" + when, chain.hopping());
      scales.put("interaction U/J" + when, chain.interaction(problem().time().start(stage)));
      if (step > 0) {
        scales.put("time step" + when, step);
        scales.put("hopping phase per step" + when, chain.hops(step));
      }
    }
    scales.put("bond dimension limit", (double) limits.bondDimension());
    scales.put("cutoff", limits.cutoff());
    scales.put("occupation limit", (double) limits.occupation());
    return scales;
  }

  @Override
  public String kernel() {
    return Product.VECTOR ? "vector" : "scalar";
  }

  @Override
  public String numerics() {
    return "mps-" + MpsEvolution.FORMAT.version() + " " + kernel();
  }
}
