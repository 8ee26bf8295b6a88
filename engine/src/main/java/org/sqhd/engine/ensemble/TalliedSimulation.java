package org.sqhd.engine.ensemble;

import java.util.List;
import java.util.Map;
import org.sqhd.engine.observable.Estimators;
import org.sqhd.engine.observable.SnapshotLayout;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.validity.Assessment;
import org.sqhd.engine.validity.Scales;

/** What simulations share whose snapshots are moments of readings, however they are evolved. */
public abstract class TalliedSimulation {
  protected final Setting setting;
  protected final SnapshotLayout layout;
  private final Assessment assessment;

  /** {@code known} are the method's own warnings. */
  protected TalliedSimulation(Setting setting, Estimators estimators, List<Warning> known) {
    this.setting = setting;
    layout = new SnapshotLayout(setting.problem(), estimators, setting.initial().peakDensity());
    assessment = new Assessment(setting.problem(), setting.initial(), layout, known);
  }

  public final Problem problem() {
    return setting.problem();
  }

  public final int snapshotLength(int sample) {
    return layout.length(sample);
  }

  public final List<Warning> warnings() {
    return results(List.of()).warnings();
  }

  public Results results(List<Snapshot> totals) {
    return assessment.results(totals);
  }

  public final Map<String, Double> scales() {
    return Scales.of(problem(), setting.initial());
  }

  public final String kernel() {
    return setting.kernel().name();
  }

  public String numerics() {
    return Numerics.of(problem(), setting.kernel());
  }
}
