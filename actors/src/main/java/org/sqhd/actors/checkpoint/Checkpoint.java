package org.sqhd.actors.checkpoint;

import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.protocol.ScenarioFiles;

/**
 * Everything that a resume needs.
 *
 * @param fingerprint of the scenario, as the build that wrote it read it
 * @param numerics of the simulation that made the saved work
 */
public record Checkpoint(
    ScenarioFiles scenario,
    String fingerprint,
    String numerics,
    double wallSeconds,
    SavedWork savedWork) {

  public Checkpoint with(double seconds, SavedWork later) {
    return new Checkpoint(scenario, fingerprint, numerics, seconds, later);
  }
}
