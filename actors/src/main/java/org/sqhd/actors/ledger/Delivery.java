package org.sqhd.actors.ledger;

import java.util.List;
import java.util.Optional;
import org.sqhd.engine.simulation.Batch;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Snapshot;

/**
 * An integrated batch.
 *
 * @param snapshots of samples 0, 1, ... in order
 * @param spike the batch's own, or after {@link Horizon#screen} the earliest of the run so far
 */
public record Delivery(Batch batch, List<Snapshot> snapshots, Optional<Breakdown> spike) {}
