package org.sqhd.engine.ensemble;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.sqhd.engine.observable.SnapshotLayout;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.BatchIntegrator;
import org.sqhd.engine.simulation.BatchPlan;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.validity.Assessment;
import org.sqhd.engine.validity.Scales;

/** A theory's trajectories, as batches. */
final class EnsembleSimulation implements BatchedSimulation {
  private final Theory theory;
  private final Setting setting;
  private final Assessment assessment;
  private final SnapshotLayout layout;
  private final BatchPlan plan;
  private final Supplier<Dynamics> dynamics;
  private final Optional<Supplier<Dynamics>> refined;

  EnsembleSimulation(Theory theory, Setting setting) {
    this.theory = theory;
    this.setting = setting;
    Problem problem = setting.problem();
    layout = new SnapshotLayout(problem, theory.estimators(), setting.initial().peakDensity());
    plan = BatchSizes.plan(problem, theory);
    dynamics = theory.dynamics(setting);
    refined =
        problem.time().checkStep()
            ? Optional.of(theory.dynamics(setting.refined()))
            : Optional.empty();
    assessment = new Assessment(problem, setting.initial(), layout, theory.warnings(setting));
  }

  @Override
  public Problem problem() {
    return setting.problem();
  }

  @Override
  public int snapshotLength(int sample) {
    return layout.length(sample);
  }

  @Override
  public List<Warning> warnings() {
    return assessment.results(List.of()).warnings();
  }

  @Override
  public Results results(List<Snapshot> totals) {
    boolean partialSum =
        !problem().method().sampled()
            && totals.stream().anyMatch(t -> layout.count(t) < plan.total());
    return assessment.results(partialSum ? List.of() : totals);
  }

  @Override
  public Map<String, Double> scales() {
    return Scales.of(problem(), setting.initial());
  }

  @Override
  public String kernel() {
    return setting.kernel().name();
  }

  @Override
  public String numerics() {
    return Numerics.of(problem(), setting.kernel())
        + ", batches "
        + plan.smallest()
        + "-"
        + plan.largest();
  }

  @Override
  public BatchPlan plan() {
    return plan;
  }

  @Override
  public BatchIntegrator newIntegrator() {
    return new EnsembleIntegrator(
        setting, layout, dynamics.get(), refined.map(Supplier::get), theory.noisy());
  }

  @Override
  public void merge(Snapshot total, Snapshot part) {
    layout.merge(total, part);
  }

  @Override
  public double largestError(Observable observable, List<Snapshot> totals) {
    return layout.series(totals, observable::equals).stream()
        .mapToDouble(Series::largestError)
        .max()
        .orElse(0);
  }
}
