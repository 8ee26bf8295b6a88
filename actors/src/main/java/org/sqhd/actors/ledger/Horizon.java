package org.sqhd.actors.ledger;

import java.util.Optional;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.simulation.Breakdown;

/**
 * The earliest spike among the batches so far. Batches come in index order, so the outcome does not
 * depend on how early a worker learned where to stop.
 */
public final class Horizon {
  private final TimeGrid time;
  private Optional<Breakdown> earliest;

  public Horizon(TimeGrid time, Optional<Breakdown> earliest) {
    this.time = time;
    this.earliest = earliest;
  }

  /** The first step that cannot be trusted. */
  public static int stepOf(Optional<Breakdown> spike) {
    return spike.map(Breakdown::step).orElse(Breakdown.NO_HORIZON);
  }

  public int step() {
    return stepOf(earliest);
  }

  /** Takes the next batch's spike into account, and withholds its samples past the horizon. */
  public Delivery screen(Delivery next) {
    if (stepOf(next.spike()) < step()) {
      earliest = next.spike();
    }
    return new Delivery(
        next.batch(), next.snapshots().subList(0, time.samplesBefore(step())), earliest);
  }
}
