package org.sqhd.actors.ledger;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.simulation.Batch;

/** The {@link Ledger}'s entry for a batch, from its first lease until its turn to be committed. */
final class Slot<W> {
  final Batch batch;
  final Set<W> holders = new HashSet<>();
  final Set<W> failedOn = new HashSet<>();
  int failures;
  String cause = "";
  long leasedAt;
  @Nullable Delivery delivery;

  Slot(Batch batch) {
    this.batch = batch;
  }

  boolean hopeless(Set<W> everyone) {
    return failures >= Ledger.ATTEMPTS
        && (failedOn.size() >= Ledger.ATTEMPTS || failedOn.containsAll(everyone));
  }

  /** A worker on which the batch failed gets it again only when it has failed on everyone. */
  boolean openTo(W worker, Set<W> everyone) {
    return !holders.contains(worker)
        && !hopeless(everyone)
        && (!failedOn.contains(worker) || failedOn.containsAll(everyone));
  }
}
