package org.sqhd.actors.pipeline;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import org.sqhd.actors.ledger.Delivery;
import org.sqhd.actors.ledger.WorkDone;

/** Commits batches to the running moments. Each commit lets the coordinator lease one more. */
final class Aggregator {
  private Aggregator() {}

  static Behavior<Delivery> create(
      BatchedJob.Parts parts, ActorRef<Coordinator.Message> coordinator) {
    return Behaviors.receiveMessage(
        delivery -> {
          parts.totals().commit(delivery);
          WorkDone workDone = parts.totals().workDone();
          parts.progress().counted(workDone.counted(), parts.clock().getAsLong());
          if (workDone.state().finished()) {
            parts.control().end(workDone.state());
          } else {
            coordinator.tell(new Coordinator.Committed(delivery.batch().index() + 1));
          }
          return Behaviors.same();
        });
  }
}
