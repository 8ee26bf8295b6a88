package org.sqhd.actors.ledger;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Snapshot;

/**
 * All the work of a run that counts, at one moment.
 *
 * @param batches how many whole batches are in the totals
 * @param totals of the valid samples, in order
 * @param tail a last batch that is not whole, kept apart because a larger ensemble redoes it
 * @param state what a sequential method needs to go on
 */
public record SavedWork(
    long batches,
    List<Snapshot> totals,
    Optional<Breakdown> breakdown,
    Optional<Delivery> tail,
    boolean targetReached,
    List<ConvergencePoint> history,
    Optional<SavedState> state) {

  public static final SavedWork EMPTY = sequential(List.of(), Optional.empty(), Optional.empty());

  public static SavedWork sequential(
      List<Snapshot> samples, Optional<Breakdown> breakdown, Optional<SavedState> state) {
    return new SavedWork(0, samples, breakdown, Optional.empty(), false, List.of(), state);
  }

  /** The same, with snapshots of an earlier layout in the simulation's. */
  public SavedWork migrated(Simulation simulation) {
    UnaryOperator<List<Snapshot>> migrate =
        stored -> stored.stream().map(simulation::migrated).toList();
    return new SavedWork(
        batches,
        migrate.apply(totals),
        breakdown,
        tail.map(last -> new Delivery(last.batch(), migrate.apply(last.snapshots()), last.spike())),
        targetReached,
        history,
        state);
  }

  /** Whether it holds the snapshots that a simulation would have made. */
  public boolean fits(Simulation simulation) {
    int valid = validSamples(simulation, breakdown);
    boolean counted = batches == 0 ? totals.size() <= valid : totals.size() == valid;
    return counted
        && shaped(simulation, totals)
        && tail.stream()
            .allMatch(
                last ->
                    last.snapshots().size() == validSamples(simulation, last.spike())
                        && last.snapshots().size() <= valid
                        && shaped(simulation, last.snapshots()));
  }

  private static int validSamples(Simulation simulation, Optional<Breakdown> spike) {
    return simulation.problem().time().samplesBefore(Horizon.stepOf(spike));
  }

  private static boolean shaped(Simulation simulation, List<Snapshot> snapshots) {
    return snapshots.stream()
        .allMatch(each -> each.length() == simulation.snapshotLength(each.sample()));
  }
}
