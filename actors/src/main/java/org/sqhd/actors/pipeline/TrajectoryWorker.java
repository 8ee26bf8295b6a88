package org.sqhd.actors.pipeline;

import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.Messages;
import org.sqhd.actors.wire.Wire;
import org.sqhd.engine.simulation.BatchIntegrator;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.protocol.Failure;
import org.sqhd.protocol.Moments;
import org.sqhd.protocol.Piece;
import org.sqhd.protocol.Report;

/**
 * Integrates one lease after another and streams their snapshots. If a batch throws, the worker
 * reports that and is restarted with fresh fields. An {@link Error} can strike anywhere, and leave
 * half advanced what the threads share, so after one this process computes no more.
 */
final class TrajectoryWorker extends AbstractBehavior<TrajectoryWorker.Work> {
  enum Work {
    NEXT
  }

  /** A piece's tags, offset and lengths take no more. */
  private static final int PIECE_OVERHEAD = 24;

  private final BatchedSimulation simulation;
  private final WorkerPool pool;
  private final Outbox outbox;
  private @Nullable BatchIntegrator integrator;
  private Moments.Builder unsent = Moments.newBuilder();
  private int unsentBytes;

  static Behavior<Work> create(BatchedSimulation simulation, WorkerPool pool, Outbox outbox) {
    return Behaviors.supervise(
            Behaviors.<Work>setup(
                context -> new TrajectoryWorker(context, simulation, pool, outbox)))
        .onFailure(SupervisorStrategy.restart());
  }

  private TrajectoryWorker(
      ActorContext<Work> context, BatchedSimulation simulation, WorkerPool pool, Outbox outbox) {
    super(context);
    this.simulation = simulation;
    this.pool = pool;
    this.outbox = outbox;
    context.getSelf().tell(Work.NEXT);
  }

  @Override
  public Receive<Work> createReceive() {
    return newReceiveBuilder()
        .onAnyMessage(
            next -> {
              pool.take(getContext().getSelf()).ifPresent(this::work);
              return this;
            })
        .build();
  }

  private void work(WorkerPool.Task task) {
    long index = task.batch().index();
    unsent.setBatch(index);
    try {
      if (integrator == null) {
        integrator = simulation.newIntegrator();
      }
      pool.begin(task, integrator);
      Optional<Breakdown> spike =
          task.horizon().get() == 0
              ? Optional.empty()
              : integrator.integrate(task.batch(), task.horizon()::get, this::stream);
      spike.map(Wire::encode).ifPresent(unsent::setSpike);
      pool.finish(task, true);
      unsent.setLast(true);
      flush();
    } catch (RuntimeException thrown) {
      pool.finish(task, false);
      outbox.send(Report.newBuilder().setFailure(failure(index, thrown)).build());
      throw new IllegalStateException("batch " + index + " failed", thrown);
    } catch (Error thrown) {
      // Not thrown on: to Akka a lack of memory would be the end of the whole system.
      integrator = null;
      unsent.clear();
      pool.abort(failure(index, thrown));
      getContext().getLog().error("Batch {} failed", index, thrown);
      return;
    }
    getContext().getSelf().tell(Work.NEXT);
  }

  private static Failure.Builder failure(long batch, Throwable thrown) {
    return Failure.newBuilder().setBatch(batch).setCause(Messages.cause(thrown));
  }

  /** Small snapshots share a message, since each message wakes another thread. */
  private void stream(Snapshot snapshot) {
    if (!Wire.finite(snapshot.moments(), 0, snapshot.moments().length)) {
      throw Messages.overflow(simulation, snapshot);
    }
    for (Piece piece : Wire.pieces(snapshot)) {
      int bytes = piece.getValues().size() + PIECE_OVERHEAD;
      if (unsentBytes > 0 && unsentBytes + bytes > Wire.CHUNK_BYTES) {
        flush();
      }
      unsent.addPieces(piece);
      unsentBytes += bytes;
    }
  }

  private void flush() {
    Moments moments = unsent.build();
    outbox.send(Report.newBuilder().setMoments(moments).build());
    unsent = Moments.newBuilder().setBatch(moments.getBatch());
    unsentBytes = 0;
  }
}
