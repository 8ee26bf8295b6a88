package org.sqhd.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import org.sqhd.actors.ledger.Delivery;
import org.sqhd.actors.ledger.Standing;

/** Commits batches to the running moments. Each commit lets the coordinator lease one more. */
final class Aggregator {
  private Aggregator() {}

  static Behavior<Delivery> create(
      BatchedJob.Parts parts, ActorRef<Coordinator.Message> coordinator) {
    return Behaviors.receiveMessage(
        delivery -> {
          parts.totals().commit(delivery);
          Standing standing = parts.totals().standing();
          parts.meter().record(System.nanoTime(), (double) standing.counted());
          if (standing.state().finished()) {
            parts.sitting().end(standing.state());
          } else {
            coordinator.tell(new Coordinator.Committed(delivery.batch().index() + 1));
          }
          return Behaviors.same();
        });
  }
}
