package org.sqhd.actors.scan;

import akka.actor.ActorSystem;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.RunState;
import org.sqhd.actors.cluster.Intake;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.protocol.Dismissal;
import org.sqhd.protocol.Offer;
import org.sqhd.protocol.Order;
import org.sqhd.protocol.Report;

/** Admits workers to a scan, and sends them away at its end. */
final class Recruiter implements Intake {
  private static final int LONGEST_NAME = 80;

  private final Scheduler scheduler;
  private final RunControl control;
  private final Set<WorkerLink> links = ConcurrentHashMap.newKeySet();
  private volatile @Nullable RunState end;

  Recruiter(Scheduler scheduler, RunControl control) {
    this.scheduler = scheduler;
    this.control = control;
  }

  @Override
  public CompletionStage<?> attach(
      ActorSystem system, String name, Source<Report, ?> reports, Sink<Order, ?> orders) {
    WorkerLink link = new WorkerLink(system, reports, orders);
    links.add(link);
    Optional.ofNullable(end).ifPresent(this::dismissAll);
    String shown = Messages.printable(name, LONGEST_NAME);
    var unused = link.offer().thenAccept(offer -> scheduler.post(() -> admit(link, shown, offer)));
    return link.closed()
        .whenComplete(
            (done, thrown) -> {
              links.remove(link);
              scheduler.post(() -> forget(link));
            });
  }

  void dismissAll(RunState state) {
    end = state;
    Dismissal.Kind kind =
        state == RunState.INTERRUPTED ? Dismissal.Kind.PAUSED : Dismissal.Kind.ENDED;
    links.forEach(link -> link.dismiss(kind, state.key()));
  }

  private void admit(WorkerLink link, String name, Offer offer) {
    if (offer.getVectorKernel() != Simulations.fallbackReason().isEmpty()) {
      refuse(link, name, "its kernel is not the scan's. Use the same one on every machine");
    } else if (offer.getThreads() < 1 || offer.getThreads() > RunOptions.MOST_THREADS) {
      refuse(link, name, "it offers " + offer.getThreads() + " threads");
    } else if (!link.lost()) {
      List<String> taken = scheduler.machines().stream().map(machine -> machine.name).toList();
      String unique = name;
      for (int copy = 2; taken.contains(unique); copy++) {
        unique = name + "#" + copy;
      }
      scheduler
          .machines()
          .add(new Machine(unique, offer.getThreads(), offer.getHeapBytes(), Optional.of(link)));
      long tooLarge =
          scheduler.points().stream()
              .filter(point -> point.phase != Point.Phase.DONE)
              .filter(point -> point.facts.footprint().heap(1) > offer.getHeapBytes())
              .count();
      if (tooLarge > 0) {
        control.warn(
            "The heap of worker "
                + unique
                + " is too small for "
                + Messages.count(tooLarge, "point")
                + " (-Xmx).");
      }
      control.tell(
          "Worker "
              + unique
              + " joined with "
              + Messages.count(offer.getThreads(), "thread")
              + ".");
    }
  }

  private void refuse(WorkerLink link, String name, String reason) {
    refuse(link, name, reason, control);
  }

  static void refuse(WorkerLink link, String name, String reason, RunControl control) {
    if (!link.lost()) {
      control.warn("Refused worker " + name + ": " + reason + ".");
      link.dismiss(Dismissal.Kind.REFUSED, reason);
    }
  }

  private void forget(WorkerLink link) {
    for (Machine machine : scheduler.machines()) {
      if (machine.link.equals(Optional.of(link))) {
        scheduler.machines().remove(machine);
        scheduler.points().stream()
            .filter(Point::batched)
            .forEach(point -> point.machines.remove(machine));
        if (!control.ended()) {
          control.tell("Worker " + machine.name + " is gone; others will take up its points.");
        }
      }
    }
  }
}
