package org.sqhd.actors.scan;

import akka.actor.ActorSystem;
import akka.stream.BoundedSourceQueue;
import akka.stream.QueueOfferResult;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import com.google.protobuf.ByteString;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.checkpoint.CheckpointBytes;
import org.sqhd.actors.wire.Wire;
import org.sqhd.protocol.Dismissal;
import org.sqhd.protocol.Offer;
import org.sqhd.protocol.Order;
import org.sqhd.protocol.PointEnd;
import org.sqhd.protocol.PointStart;
import org.sqhd.protocol.Report;
import org.sqhd.protocol.ScanOrder;
import org.sqhd.protocol.ScanReport;

/** The coordinator's end of a worker's link to a scan, which carries a channel for each point. */
final class WorkerLink {
  /** Leases and checkpoints bound what can wait; these queues allocate only what they hold. */
  private static final int BACKLOG = 1 << 20;

  /** What is heard of one point. The calls come in order, on a thread that must not wait. */
  interface Channel {
    default void report(Report report) {}

    default void checkpoint(ByteString bytes) {}

    default void progress(double share) {}

    /** The last call. A lost link ends its points as neither finished nor failed. */
    void end(PointEnd end);
  }

  private final ActorSystem system;
  private final BoundedSourceQueue<Order> orders;
  private final Map<Integer, Channel> channels = new HashMap<>();
  private final Map<Integer, ByteString> arriving = new HashMap<>();
  private final CompletableFuture<Offer> offer = new CompletableFuture<>();
  private final CompletionStage<?> closed;
  private boolean lost;

  WorkerLink(ActorSystem system, Source<Report, ?> reports, Sink<Order, ?> remote) {
    this.system = system;
    orders = Source.<Order>queue(BACKLOG).to(remote).run(system);
    send(ScanOrder.newBuilder().setGreeting(true));
    closed =
        reports
            .filter(Report::hasScan)
            .runForeach(report -> hear(report.getScan()), system)
            .whenComplete((done, thrown) -> lose());
  }

  CompletionStage<Offer> offer() {
    return offer;
  }

  synchronized boolean lost() {
    return lost;
  }

  /** Completes or fails after every channel's end. */
  CompletionStage<?> closed() {
    return closed;
  }

  synchronized void open(int point, Checkpoint briefing, PointStart start, Channel channel) {
    if (lost) {
      channel.end(PointEnd.getDefaultInstance());
      return;
    }
    channels.put(point, channel);
    for (var part : Wire.parts(CheckpointBytes.encode(briefing))) {
      send(ScanOrder.newBuilder().setPoint(point).setCheckpointPart(part));
    }
    send(ScanOrder.newBuilder().setPoint(point).setStart(start));
  }

  /**
   * Joins the worker to a batched point, through a pair of streams like those of a single run.
   *
   * @param refused hears why, if the point will not have this worker
   * @param ended hears of the channel's end
   */
  void join(
      int point,
      Point.Shared work,
      Machine machine,
      int threads,
      Consumer<String> refused,
      Consumer<PointEnd> ended) {
    var reports = Source.<Report>queue(BACKLOG).preMaterialize(system);
    open(
        point,
        work.briefing(),
        PointStart.newBuilder().setThreads(threads).build(),
        new Channel() {
          @Override
          public void report(Report report) {
            reports.first().offer(report);
          }

          @Override
          public void end(PointEnd end) {
            complete(reports.first());
            ended.accept(end);
          }
        });
    Sink<Order, ?> toWorker =
        Sink.<Order>foreach(
                order -> {
                  if (order.hasDismissal()
                      && order.getDismissal().getKind() == Dismissal.Kind.REFUSED) {
                    refused.accept(order.getDismissal().getReason());
                  }
                  send(ScanOrder.newBuilder().setPoint(point).setOrder(order));
                })
            .mapMaterializedValue(done -> done.whenComplete((d, thrown) -> stop(point)));
    work.job().attach(system, machine.name, reports.second(), toWorker);
  }

  /** Asks the worker to end a point. */
  void stop(int point) {
    Order dismissal = dismissal(Dismissal.Kind.PAUSED, "");
    send(ScanOrder.newBuilder().setPoint(point).setOrder(dismissal));
  }

  /** Ends the link, without waiting for the worker. */
  void dismiss(Dismissal.Kind kind, String reason) {
    orders.offer(dismissal(kind, reason));
    lose();
  }

  private static Order dismissal(Dismissal.Kind kind, String reason) {
    return Order.newBuilder()
        .setDismissal(Dismissal.newBuilder().setKind(kind).setReason(reason))
        .build();
  }

  private void send(ScanOrder.Builder order) {
    if (orders
        .offer(Order.newBuilder().setScan(order).build())
        .equals(QueueOfferResult.dropped())) {
      // No order may be skipped. The worker finds its link closed, and joins again.
      complete(orders);
    }
  }

  private synchronized void hear(ScanReport report) {
    int point = report.getPoint();
    Channel channel = channels.get(point);
    if (report.hasOffer()) {
      offer.complete(report.getOffer());
    } else if (channel == null) {
      return;
    } else if (report.hasReport()) {
      channel.report(report.getReport());
    } else if (report.hasProgress()) {
      channel.progress(report.getProgress() > 0 ? Math.min(1, report.getProgress()) : 0);
    } else if (report.hasCheckpointPart()) {
      arriving.merge(point, report.getCheckpointPart().getData(), ByteString::concat);
      if (report.getCheckpointPart().getLast()) {
        channel.checkpoint(arriving.remove(point));
      }
    } else if (report.hasEnd()) {
      channels.remove(point);
      arriving.remove(point);
      channel.end(report.getEnd());
    }
  }

  private synchronized void lose() {
    lost = true;
    complete(orders);
    channels.values().forEach(channel -> channel.end(PointEnd.getDefaultInstance()));
    channels.clear();
    arriving.clear();
  }

  private static void complete(BoundedSourceQueue<?> queue) {
    try {
      queue.complete();
    } catch (IllegalStateException alreadyEnded) {
      // The other end went first.
    }
  }
}
