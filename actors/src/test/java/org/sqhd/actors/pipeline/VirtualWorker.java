package org.sqhd.actors.pipeline;

import akka.actor.testkit.typed.javadsl.BehaviorTestKit;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.simulation.BatchIntegrator;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.protocol.Order;
import org.sqhd.protocol.Report;

/** The real pool and trajectory workers of one process, for the life of one link. */
final class VirtualWorker {
  final VirtualTime.Host host;
  final VirtualStream<Report> reports;
  final VirtualStream<Order> orders;
  final boolean local;

  /** Thrown in the middle of the next batch that may fail. */
  @Nullable Runnable nextThrow;

  /** Until then its threads hang, though its link works. */
  double hungUntil;

  private final VirtualTime time;
  private final WorkerPool pool;
  private final LongPredicate mayFail;

  VirtualWorker(
      VirtualTime time, VirtualCoordinator coordinator, boolean local, LongPredicate mayFail) {
    this.time = time;
    this.local = local;
    this.mayFail = mayFail;
    host = local ? coordinator.host : new VirtualTime.Host();
    reports = new VirtualStream<>(time, coordinator.host);
    orders = new VirtualStream<>(time, host);
    Outbox outbox = new Outbox();
    outbox.drainTo(reports);
    pool = new WorkerPool(outbox);
    orders.to(pool::obey, this::hangUp);
    coordinator.attach("worker", local, reports, orders);

    BatchedSimulation real = coordinator.simulation;
    BatchedSimulation disturbed =
        Workload.overriding(real, "newIntegrator", () -> disturbed(real.newIntegrator()));
    int threads = time.random.nextInt(1, 4);
    double slowest = time.between(0.5, 8);
    pool.announce(real, "", threads);
    for (int i = 0; i < threads; i++) {
      time.drive(
          host,
          BehaviorTestKit.create(TrajectoryWorker.create(disturbed, pool, outbox)),
          () -> Math.max(0, hungUntil - time.now()) + time.between(0.1, slowest));
    }
  }

  private void hangUp() {
    pool.stop();
    host.alive &= local;
  }

  /** Orders arrive, progress leaves and faults strike between the steps of a batch. */
  private BatchIntegrator disturbed(BatchIntegrator real) {
    return (batch, horizon, snapshots) ->
        real.integrate(
            batch,
            () -> {
              if (time.chance(0.1)) {
                orders.hurry();
              }
              return horizon.getAsInt();
            },
            snapshot -> {
              Runnable fault = nextThrow;
              if (fault != null && time.chance(0.3) && mayFail.test(batch.index())) {
                nextThrow = null;
                fault.run();
              }
              if (time.chance(0.05)) {
                pool.reportProgress();
              }
              snapshots.accept(snapshot);
            });
  }
}
