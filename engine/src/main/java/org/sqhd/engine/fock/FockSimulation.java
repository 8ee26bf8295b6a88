package org.sqhd.engine.fock;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.IntFunction;
import org.sqhd.engine.accuracy.ScenarioWarnings;
import org.sqhd.engine.accuracy.step.StepCheck;
import org.sqhd.engine.fock.state.FockEvolution;
import org.sqhd.engine.fock.state.ProductState;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.numerics.storage.Numbers;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.numerics.storage.StateFormat;
import org.sqhd.engine.numerics.storage.StateInput;
import org.sqhd.engine.observable.SnapshotLayout;
import org.sqhd.engine.observable.Subset;
import org.sqhd.engine.observable.view.TrajectoryView;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Snapshot;

/**
 * A problem made ready for {@code master-equation}. A snapshot holds one of the usual kind for each
 * version of a {@link FockSolution}, and then the figures of the evolution.
 */
final class FockSimulation implements SequentialSimulation {
  private static final StateFormat FORMAT = new StateFormat("master equation's state", 1);

  // The figures, counted from the end.
  private static final int STATES = 1;
  private static final int STEPS = 2;
  private static final int OVERFLOW = 3;
  static final int FIGURES = 3;

  private final FewModes few;
  private final FockSize size;
  private final ProductState initial;
  private final SnapshotLayout layout;
  private final List<Warning> known;

  FockSimulation(FewModes few, FockSize size, ProductState initial, List<Warning> known) {
    this.few = few;
    this.size = size;
    this.initial = initial;
    this.known = known;
    layout = new SnapshotLayout(few.problem(), FockSolution.ESTIMATORS, 0);
  }

  @Override
  public Problem problem() {
    return few.problem();
  }

  @Override
  public int snapshotLength(int sample) {
    return FockSolution.VERSIONS * layout.length(sample) + FIGURES;
  }

  @Override
  public List<Warning> warnings() {
    return known;
  }

  private Snapshot version(Snapshot total, int version) {
    int length = layout.length(total.sample());
    return total.with(new Numbers.Part(total.numbers(), version * length, length));
  }

  private static double figure(Snapshot total, int figure) {
    return total.numbers().at(total.length() - figure);
  }

  @Override
  public Results results(List<Snapshot> totals) {
    if (totals.isEmpty()) {
      return new Results(List.of(), known, Map.of());
    }
    IntFunction<List<Snapshot>> versions = v -> totals.stream().map(t -> version(t, v)).toList();
    FockSolution solution =
        FockSolution.of(layout, versions, totals.size() > problem().time().samples());
    Snapshot last = totals.get(totals.size() - 1);
    double tolerance = problem().time().checks().tolerance();
    Truncation truncation = Truncation.of(solution, problem().lattice());
    List<Warning> warnings = new ArrayList<>(known);
    totals.stream()
        .filter(total -> figure(total, OVERFLOW) > tolerance)
        .findFirst()
        .map(first -> problem().time().sampleTime(first.sample()))
        .map(time -> Truncation.overflow((int) figure(last, STATES), time, figure(last, OVERFLOW)))
        .or(() -> truncation.warning(tolerance))
        .ifPresent(warnings::add);
    if (problem().time().checkStep()) {
      StepCheck.warning(problem(), solution.series(), 1, 1).ifPresent(warnings::add);
    }
    warnings.addAll(layout.warnings(versions.apply(0)));
    return new Results(
        solution.series(),
        ScenarioWarnings.distinct(warnings),
        new TreeMap<>(
            Map.of(
                "fock_states", figure(last, STATES),
                "steps_taken", figure(last, STEPS),
                "truncation_error", truncation.share())));
  }

  @Override
  public Map<String, Double> scales() {
    Map<String, Double> scales = new LinkedHashMap<>();
    scales.put("modes", (double) few.index().count());
    scales.put("number states at first", (double) initial.size());
    scales.put("number states foreseen", Math.max(initial.size(), Math.rint(size.needed())));
    scales.put("number states allowed", (double) size.room());
    return scales;
  }

  @Override
  public String kernel() {
    return "scalar";
  }

  @Override
  public String numerics() {
    return "master-equation-" + FORMAT.version();
  }

  @Override
  public Evolution start(Optional<SavedState> saved, Executor executor, int threads) {
    Run run = new Run(new ParallelLoop(executor, threads, Long.MAX_VALUE));
    return saved.map(bytes -> FORMAT.read(bytes, run::restore)).orElseGet(run::begin);
  }

  private final class Run implements Evolution {
    private final ParallelLoop loop;
    private final List<FockEvolution.Limits> limits = new ArrayList<>();

    /** With {@code time.check-step}, a second one at half the step. */
    private final List<FockRun> runs = new ArrayList<>();

    private final SnapshotLayout.Recorder recorder =
        layout.newRecorder(ScalarKernel.INSTANCE.rows());
    private int sample;

    Run(ParallelLoop loop) {
      this.loop = loop;
      Targets targets = Targets.of(problem().time().checks().tolerance());
      limits.add(targets.limits(few, size.room()));
      if (problem().time().checkStep()) {
        limits.add(targets.halved().limits(few, size.room()));
      }
    }

    Run begin() {
      limits.forEach(own -> runs.add(new FockRun(few, own, initial.state(few.mixed()), loop)));
      return this;
    }

    @Override
    public Event advance() {
      if (!runs.stream().allMatch(run -> run.reach(sample))) {
        return new Working();
      }
      List<TrajectoryView> views = runs.get(0).read(sample);
      int length = layout.length(sample);
      double[] numbers = new double[snapshotLength(sample)];
      for (int v = 0; v < views.size(); v++) {
        Snapshot own = FockSolution.snapshot(layout, recorder, views.get(v));
        if (v == 0 && runs.size() > 1) {
          TrajectoryView halved = runs.get(1).read(sample).get(0);
          recorder.add(own, Subset.CHECKED, new TrajectoryView[] {views.get(0)}, 1);
          recorder.add(own, Subset.REFINED, new TrajectoryView[] {halved}, 1);
        }
        System.arraycopy(own.moments(), 0, numbers, v * length, length);
      }
      FockEvolution evolution = runs.get(0).evolution();
      numbers[numbers.length - STATES] = evolution.state().space().size();
      numbers[numbers.length - STEPS] = (double) evolution.steps();
      numbers[numbers.length - OVERFLOW] = evolution.overflow();
      return new Sampled(layout.requireFinite(new Snapshot(sample++, numbers)));
    }

    @Override
    public double progress() {
      double end = problem().time().end();
      double time = runs.stream().mapToDouble(run -> run.evolution().time()).average().orElse(0);
      return end > 0 ? time / end : 0;
    }

    private List<Integer> header() {
      return List.of(few.index().count(), problem().time().samples(), size.room(), limits.size());
    }

    @Override
    public Optional<SavedState> save() {
      return Optional.of(
          FORMAT.write(
              out -> {
                header().forEach(out::integer);
                out.integer(sample);
                for (FockRun run : runs) {
                  run.save(out);
                }
              }));
    }

    Run restore(StateInput in) throws IOException {
      header().forEach(in::expect);
      sample = in.integer();
      for (FockEvolution.Limits own : limits) {
        runs.add(FockRun.restore(in, sample, few, own, loop));
      }
      return this;
    }
  }
}
