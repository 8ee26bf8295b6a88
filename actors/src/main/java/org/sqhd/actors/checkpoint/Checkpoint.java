package org.sqhd.actors.checkpoint;

import org.sqhd.actors.ledger.Tally;
import org.sqhd.protocol.ScenarioFiles;

/**
 * Everything that a resume needs.
 *
 * @param fingerprint of the scenario, as the build that wrote it read it
 * @param numerics of the simulation that made the tally
 */
public record Checkpoint(
    ScenarioFiles scenario, String fingerprint, String numerics, double wallSeconds, Tally tally) {

  public Checkpoint with(double seconds, Tally later) {
    return new Checkpoint(scenario, fingerprint, numerics, seconds, later);
  }
}
