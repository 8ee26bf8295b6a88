package org.sqhd.engine.simulation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;

/** A simulation to whose results something is added. */
public abstract class AmendedSimulation<S extends Simulation> {
  /** What is added. */
  public interface Amendment {
    /** {@code own} are the simulation's results from those snapshots. */
    Results results(Results own, List<Snapshot> totals);

    /** Those that are known before any work. */
    default List<Warning> warnings() {
      return List.of();
    }

    /** An evolution that takes the place of the simulation's own, from its start. */
    default Optional<Evolution> evolution() {
      return Optional.empty();
    }
  }

  private record Known(Results known) implements Amendment {
    @Override
    public Results results(Results own, List<Snapshot> totals) {
      Map<String, Double> diagnostics = new TreeMap<>(own.diagnostics());
      diagnostics.putAll(known.diagnostics());
      return new Results(
          joined(known.series(), own.series()), joined(warnings(), own.warnings()), diagnostics);
    }

    @Override
    public List<Warning> warnings() {
      return known.warnings();
    }
  }

  final S run;
  final Amendment amendment;

  private AmendedSimulation(S run, Amendment amendment) {
    this.run = run;
    this.amendment = amendment;
  }

  /** With further results, which are known before it runs. */
  public static Simulation of(Simulation run, Results known) {
    return of(run, new Known(known));
  }

  /**
   * Cut into the batches that a stored run began with, as its label gives them. Noise depends on a
   * trajectory's index alone, so any cut gives the same trajectories.
   */
  public static Simulation inBatchesOf(NumericsLabel stored, Simulation run) {
    if (!(run instanceof BatchedSimulation batched)) {
      return run;
    }
    BatchPlan plan = stored.plan(batched.plan().total()).orElse(batched.plan());
    return plan.equals(batched.plan()) ? run : new Batched(batched, (own, totals) -> own, plan);
  }

  public static Simulation of(Simulation run, Amendment amendment) {
    return run instanceof BatchedSimulation batched
        ? new Batched(batched, amendment, batched.plan())
        : new Sequential((SequentialSimulation) run, amendment);
  }

  public final Results results(List<Snapshot> totals) {
    return amendment.results(run.results(totals), totals);
  }

  public final List<Warning> warnings() {
    return joined(amendment.warnings(), run.warnings());
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  public final Problem problem() {
    return run.problem();
  }

  public final int snapshotLength(int sample) {
    return run.snapshotLength(sample);
  }

  public final Snapshot migrated(Snapshot stored) {
    return run.migrated(stored);
  }

  public final int formerLength(int sample) {
    return run.formerLength(sample);
  }

  public final Map<String, Double> scales() {
    return run.scales();
  }

  public final String kernel() {
    return run.kernel();
  }

  public final String numerics() {
    return run.numerics();
  }

  private static final class Sequential extends AmendedSimulation<SequentialSimulation>
      implements SequentialSimulation {
    Sequential(SequentialSimulation run, Amendment amendment) {
      super(run, amendment);
    }

    @Override
    public Evolution start(Optional<SavedState> saved, Executor executor, int threads) {
      return amendment
          .evolution()
          .filter(other -> saved.isEmpty())
          .orElseGet(() -> run.start(saved, executor, threads));
    }
  }

  private static final class Batched extends AmendedSimulation<BatchedSimulation>
      implements BatchedSimulation {
    private final BatchPlan plan;

    Batched(BatchedSimulation run, Amendment amendment, BatchPlan plan) {
      super(run, amendment);
      this.plan = plan;
    }

    @Override
    public BatchPlan plan() {
      return plan;
    }

    @Override
    public BatchIntegrator newIntegrator() {
      return run.newIntegrator();
    }

    @Override
    public void merge(Snapshot total, Snapshot part) {
      run.merge(total, part);
    }

    @Override
    public BoundaryTermCheck boundaryTest(List<Snapshot> totals) {
      return run.boundaryTest(totals);
    }

    @Override
    public double largestError(Observable observable, List<Snapshot> totals) {
      return run.largestError(observable, totals);
    }
  }
}
