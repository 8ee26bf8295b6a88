package org.sqhd.actors.pipeline;

import akka.actor.testkit.typed.javadsl.BehaviorTestKit;
import java.util.List;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.protocol.Order;
import org.sqhd.protocol.Report;

/** The real coordinator, spike supervisor and aggregator of one process, on virtual time. */
final class VirtualCoordinator {
  private static final double TICK = 0.25;

  final VirtualTime.Host host = new VirtualTime.Host();
  final RunControl control = new RunControl();
  final BatchedSimulation simulation;
  final BatchedJob.Parts parts;
  private final VirtualTime time;
  private final BehaviorTestKit<Coordinator.Message> actor;

  VirtualCoordinator(VirtualTime time, BatchedSimulation simulation, SavedWork start, int room) {
    this.time = time;
    this.simulation = simulation;
    parts = BatchedJob.Parts.of(simulation, start, room, control, time::nanos);
    actor =
        BehaviorTestKit.create(control.guard(Coordinator.Message.class, Coordinator.create(parts)));
    time.drive(host, actor, () -> time.between(1e-5, time.chance(0.02) ? 2 : 0.01));
    for (String child : List.of("spike-supervisor", "aggregator")) {
      time.drive(
          host,
          actor.childTestKit(actor.childInbox(child).getRef()),
          () -> time.between(1e-4, 0.5));
    }
    if (parts.totals().workDone().state().finished()) {
      control.end(parts.totals().workDone().state());
    }
    tick();
  }

  /** As {@link BatchedJob#attach}. */
  void attach(
      String name, boolean local, VirtualStream<Report> reports, VirtualStream<Order> orders) {
    Inbox inbox = new Inbox(simulation, "");
    Link link = new Link(name, local, inbox, orders);
    tell(new Coordinator.Opened(link));
    reports.to(
        report -> inbox.read(report).forEach(event -> tell(new Coordinator.Heard(link, event))),
        () -> tell(new Coordinator.Closed(link, null)));
  }

  private void tick() {
    tell(new Coordinator.Tick());
    time.after(TICK, host, this::tick);
  }

  private void tell(Coordinator.Message message) {
    actor.getRef().tell(message);
  }
}
