package org.sqhd.engine.mps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.mps.dmrg.GroundProblem;
import org.sqhd.engine.mps.hubbard.BoseHubbard;
import org.sqhd.engine.mps.hubbard.DefaultLimits;
import org.sqhd.engine.mps.hubbard.Limits;
import org.sqhd.engine.mps.hubbard.Occupations;
import org.sqhd.engine.mps.kernel.ParallelLoop;
import org.sqhd.engine.mps.kernel.Product;
import org.sqhd.engine.mps.measurement.Readout;
import org.sqhd.engine.mps.measurement.SampleLayout;
import org.sqhd.engine.mps.state.Chain;
import org.sqhd.engine.mps.state.StateWriter;
import org.sqhd.engine.observable.Coordinates;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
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
    Profile phase;
    if (problem.initial().get(0) instanceof InitialState.GroundState state) {
      double[] trap = Occupations.trap(model, state);
      int atoms = (int) Math.round(state.particles());
      ground =
          Optional.of(new GroundProblem(trap, model.interaction(0), atoms, occupations, limits));
      phase = state.phase();
    } else {
      phase = ((InitialState.Coherent) problem.initial().get(0)).phase();
    }
    List<Warning> warnings = new Forecast(model, occupations, limits).warnings();
    return new MpsSimulation(
        model, limits, occupations, problem.lattice().sample(phase), ground, warnings);
  }

  Chain coherentState() {
    return Chain.coherent(model, occupations, phases, limits);
  }

  /** Tells problems apart. Single precision hides the last bits of the user's formulas. */
  int fingerprint() {
    Problem problem = problem();
    StringBuilder text = new StringBuilder();
    text.append(model.periodic()).append(ground.isPresent()).append(limits.bondDimension());
    text.append(' ').append(limits.occupation()).append(' ').append(problem.time().steps());
    text.append(' ').append(problem.time().samples()).append(problem.time().checkStep());
    problem.output().observables().forEach(observable -> text.append(observable.key()));
    text.append(problem.output().matrixSamples());
    int hash = text.toString().hashCode();
    double end = problem.time().end();
    double[] scales = {
      limits.cutoff(), model.hops(end), model.interaction(0), model.interaction(end)
    };
    double[] potential = new double[2 * model.sites()];
    Arrays.setAll(potential, j -> model.potential(j / 2, j % 2 * end));
    for (double[] values : List.of(scales, occupations, phases, potential)) {
      for (double value : values) {
        hash = 31 * hash + Float.hashCode((float) value);
      }
    }
    return hash;
  }

  @Override
  public Problem problem() {
    return model.problem();
  }

  @Override
  public Evolution start(Optional<byte[]> saved, Executor executor, int threads) {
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
      List<Frame> frames = readouts.stream().flatMap(r -> r.frame(observable).stream()).toList();
      series.add(
          new Series(
              observable.key(),
              observable,
              Coordinates.of(observable, problem().lattice()),
              frames));
    }
    // What the numbers show replaces the forecast on the same topic.
    Map<String, Warning> byTopic = new LinkedHashMap<>();
    warnings.forEach(warning -> byTopic.put(warning.topic(), warning));
    Map<String, Double> diagnostics = Map.of();
    if (!readouts.isEmpty()) {
      Accuracy accuracy = new Accuracy(this, readouts, series);
      accuracy.warnings().forEach(warning -> byTopic.put(warning.topic(), warning));
      diagnostics = accuracy.diagnostics();
    }
    return new Results(series, List.copyOf(byTopic.values()), diagnostics);
  }

  @Override
  public Map<String, Double> scales() {
    Map<String, Double> scales = new LinkedHashMap<>();
    scales.put("atoms", Arrays.stream(occupations).sum());
    scales.put("atoms on the fullest site", Occupations.peak(occupations));
    scales.put("spacing in x", model.spacing());
    scales.put("hopping J", model.hopping());
    scales.put("interaction U/J", model.interaction(0));
    scales.put("time step", problem().time().step());
    scales.put("hopping phase per step", model.hops(problem().time().step()));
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
    return "mps-" + StateWriter.VERSION + " " + kernel();
  }
}
