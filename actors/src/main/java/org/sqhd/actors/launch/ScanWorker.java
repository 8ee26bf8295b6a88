package org.sqhd.actors.launch;

import akka.NotUsed;
import akka.actor.ActorSystem;
import akka.stream.javadsl.MergeHub;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.sqhd.actors.Engine;
import org.sqhd.actors.Messages;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.RunState;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.checkpoint.CheckpointBytes;
import org.sqhd.actors.checkpoint.CheckpointSink;
import org.sqhd.actors.cluster.ScanService;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.pipeline.Job;
import org.sqhd.actors.pipeline.Outbox;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.actors.pipeline.SequentialJob;
import org.sqhd.actors.pipeline.Systems;
import org.sqhd.actors.pipeline.WorkerPool;
import org.sqhd.actors.wire.Wire;
import org.sqhd.config.Scenario;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.protocol.Offer;
import org.sqhd.protocol.Order;
import org.sqhd.protocol.PointEnd;
import org.sqhd.protocol.PointStart;
import org.sqhd.protocol.Report;
import org.sqhd.protocol.ScanOrder;
import org.sqhd.protocol.ScanReport;

/**
 * Works on the points of a scan that a worker is given, several at once on the same threads. It
 * takes leases for a batched point, and runs an evolution whole, sending its checkpoints back.
 */
final class ScanWorker implements ScanService {
  private static final Duration PROGRESS_EVERY = Duration.ofMillis(500);

  /** A point, from its first order on. Its reports leave in order, and end with a PointEnd. */
  private static final class Task {
    final Outbox outbox = new Outbox();
    final WorkerPool pool = new WorkerPool(outbox);
    final RunControl control = new RunControl();
    final PointEnd.Builder end = PointEnd.newBuilder();
    ByteString briefing = ByteString.EMPTY;
  }

  private final Engine engine;
  private final ActorSystem system;
  private final int threads;
  private final Consumer<String> notices;
  private final CompletableFuture<Sink<Report, NotUsed>> hub = new CompletableFuture<>();
  private final Map<Integer, Task> tasks = new ConcurrentHashMap<>();
  private final LongAdder delivered = new LongAdder();

  ScanWorker(Engine engine, ActorSystem system, int threads, Consumer<String> notices) {
    this.engine = engine;
    this.system = system;
    this.threads = threads;
    this.notices = notices;
  }

  @Override
  public Source<Report, ?> reports() {
    return MergeHub.of(Report.class).mapMaterializedValue(hub::complete);
  }

  @Override
  public void obey(ScanOrder order) {
    int point = order.getPoint();
    switch (order.getKindCase()) {
      case GREETING -> offer();
      case CHECKPOINT_PART -> {
        Task task = tasks.computeIfAbsent(point, first -> new Task());
        task.briefing = task.briefing.concat(order.getCheckpointPart().getData());
      }
      case START ->
          Optional.ofNullable(tasks.get(point)).ifPresent(t -> start(point, t, order.getStart()));
      case ORDER -> Optional.ofNullable(tasks.get(point)).ifPresent(t -> pass(order.getOrder(), t));
      case KIND_NOT_SET -> {}
    }
  }

  @Override
  public long stop() {
    for (Task task : tasks.values()) {
      task.control.end(RunState.INTERRUPTED);
    }
    return delivered.sum();
  }

  private void offer() {
    notices.accept("Joined a scan with " + Messages.count(threads, "thread") + ".");
    Offer.Builder offer =
        Offer.newBuilder()
            .setThreads(threads)
            .setHeapBytes(Runtime.getRuntime().maxMemory())
            .setVectorKernel(Simulations.fallbackReason().isEmpty());
    Source.single(wrap(ScanReport.newBuilder().setOffer(offer))).runWith(hub.join(), system);
  }

  private static void pass(Order order, Task task) {
    if (order.hasDismissal()) {
      task.control.end(RunState.INTERRUPTED);
    } else {
      task.pool.obey(order);
    }
  }

  private void start(int point, Task task, PointStart start) {
    Source<Report, ?> last =
        Source.lazySingle(
            () -> {
              tasks.remove(point);
              return wrap(ScanReport.newBuilder().setPoint(point).setEnd(task.end));
            });
    task.outbox
        .reports()
        .map(r -> r.hasScan() ? r : wrap(ScanReport.newBuilder().setPoint(point).setReport(r)))
        .concatLazy(last)
        .watchTermination((unused, done) -> done.whenComplete((d, thrown) -> task.outbox.close()))
        .runWith(hub.join(), system);
    Thread thread = new Thread(() -> work(point, task, start), "sqhd-point");
    thread.setDaemon(true);
    thread.start();
  }

  private void work(int point, Task task, PointStart start) {
    try {
      Checkpoint checkpoint = CheckpointBytes.decode(task.briefing);
      task.briefing = ByteString.EMPTY;
      int share = Math.max(1, Math.min(threads, start.getThreads()));
      if (start.getEvolution()) {
        evolve(point, task, checkpoint, share, Duration.ofMillis(start.getCheckpointMillis()));
      } else {
        takeLeases(task, checkpoint, share);
      }
    } catch (RuntimeException | Error thrown) {
      task.end.setFailure(Messages.cause(thrown));
    } finally {
      task.pool.stop();
      delivered.add(task.pool.delivered());
    }
  }

  private void takeLeases(Task task, Checkpoint checkpoint, int share) {
    Scenario scenario = Wire.decode(checkpoint.scenario());
    Simulation simulation = engine.prepare().apply(scenario.problem(), checkpoint.forWorker());
    task.pool.start(system, (BatchedSimulation) simulation, scenario.fingerprint(), share);
    CompletableFuture.anyOf(task.control.ending().toCompletableFuture(), task.pool.fatal()).join();
  }

  private void evolve(int point, Task task, Checkpoint checkpoint, int share, Duration every) {
    CheckpointSink back =
        saved -> {
          for (var part : Wire.parts(CheckpointBytes.encode(saved))) {
            task.outbox.send(wrap(ScanReport.newBuilder().setPoint(point).setCheckpointPart(part)));
          }
        };
    RunOptions options = RunOptions.defaults().withCheckpointEvery(every);
    Launch launch = new Launch(engine, options, new EvolutionHost(system, share));
    try (Run run = launch.resume(Path.of("the point"), checkpoint, back)) {
      task.control.ending().thenRun(run::interrupt);
      CompletableFuture<RunStatus> end = run.completion().toCompletableFuture();
      for (Systems.await(end, PROGRESS_EVERY); !end.isDone(); Systems.await(end, PROGRESS_EVERY)) {
        double progress = run.status().progress();
        task.outbox.send(wrap(ScanReport.newBuilder().setPoint(point).setProgress(progress)));
      }
      Throwable refusal = end.handle((status, thrown) -> thrown).join();
      if (refusal != null) {
        task.end.setFailure(Launch.reason(refusal));
      } else {
        task.end.setFinished(end.join().state().finished());
        end.join().failure().ifPresent(task.end::setFailure);
      }
    }
  }

  private static Report wrap(ScanReport.Builder report) {
    return Report.newBuilder().setScan(report).build();
  }

  private record EvolutionHost(ActorSystem system, int threads) implements Host {
    @Override
    public Job job(Simulation simulation, String fingerprint, SavedWork start, RunControl control) {
      return new SequentialJob((SequentialSimulation) simulation, start, threads, control);
    }
  }
}
