package org.sqhd.actors.ledger;

import java.util.List;
import java.util.Optional;
import org.sqhd.actors.RunState;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Snapshot;

/**
 * How far the counted work has come.
 *
 * @param state {@code RUNNING} while work is left
 * @param counted trajectories or modes; 0 for a sequential method
 * @param validSamples how many samples, t = 0 included, the results hold
 */
public record WorkDone(
    RunState state,
    long counted,
    double progress,
    Optional<Breakdown> breakdown,
    int validSamples) {

  public WorkDone withProgress(double share) {
    return new WorkDone(state, counted, share, breakdown, validSamples);
  }

  /** The work done with its valid samples, which nobody changes. */
  public record WithSamples(WorkDone workDone, List<Snapshot> samples) {}
}
