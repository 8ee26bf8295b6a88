package org.sqhd.actors.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.ActorSystem;
import akka.stream.KillSwitches;
import akka.stream.SharedKillSwitch;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Sink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.Engine;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.RunResults;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.Script;
import org.sqhd.actors.Trials;
import org.sqhd.actors.WorkerOptions;
import org.sqhd.actors.launch.PointWorker;
import org.sqhd.config.scan.Scan;
import org.sqhd.config.scan.ScanReader;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.protocol.Order;

/**
 * One scan of ensembles and evolutions under seeded faults, with a user who resumes it and replaces
 * its workers. Everything is real but the engine and the network. The seed fixes the faults and the
 * work between them; the threads are left to their own order.
 */
final class ScanFaultSchedule implements ScanListener {
  enum Fault {
    LINK_CUT,
    BATCH_THROWS,
    INTERRUPTED,
    CHECKPOINT_LOST,
    CHECKPOINT_DAMAGED,
    PART_DAMAGED
  }

  static final Scan SCAN =
      ScanReader.restore(
          """
          grid { points = 8, length = 1 }, gas.coupling = 1, initial.density = 100
          time { end = 0.004, steps = 48, samples = 12 }
          observables = [density], ensemble.trajectories = 150
          method = twa
          scan { ensemble.seed = [1, 2, 3], method = [positive-p, gpe] }
          """,
          Map.of(),
          List.of());

  /** Four such samples make a part. */
  private static final int SAMPLE_LENGTH = 1 << 15;

  private record Link(PointWorker worker, SharedKillSwitch breaker) {}

  final List<Fault> faults = new ArrayList<>();
  final Script script = new Script();

  /** The last results of each point. */
  final Map<Integer, RunResults> results = new ConcurrentHashMap<>();

  /** The progress that points showed while their last results were being written. */
  final Queue<Double> progressWhileWriting = new ConcurrentLinkedQueue<>();

  private final AtomicReference<ActiveScan> launched = new AtomicReference<>();
  private final SplittableRandom random;
  private final Path folder;
  private final Engine engine = new Engine(script.engine().footprint(), this::simulation);
  private final AtomicInteger work = new AtomicInteger();
  private final AtomicBoolean throwNext = new AtomicBoolean();
  private final Set<Long> failedOnce = ConcurrentHashMap.newKeySet();
  private final List<Link> links = new ArrayList<>();

  ScanFaultSchedule(long seed, Path folder) {
    this.folder = folder;
    random = new SplittableRandom(seed);
    script.spikes.put(random.nextLong(300), random.nextInt(1, 48));
    script.beforeBatch =
        (batch, horizon) -> {
          labour();
          if (throwNext.getAndSet(false) && failedOnce.add(batch.index())) {
            throw new IllegalStateException("a passing fault");
          }
        };
  }

  /** Returns the final status. */
  RunStatus run() throws IOException {
    ActiveScan scan = launch(/* resumed= */ false);
    try {
      for (int left = random.nextInt(4, 10); left > 0; left--) {
        int due = work.get() + random.nextInt(1, 12);
        Future<?> end = scan.completion().toCompletableFuture();
        Trials.await(() -> work.get() >= due || end.isDone());
        Fault fault = Fault.values()[random.nextInt(Fault.values().length)];
        if (fault == Fault.BATCH_THROWS) {
          throwNext.set(true);
          faults.add(fault);
        } else if (fault == Fault.LINK_CUT) {
          cut(links.remove(random.nextInt(links.size())));
          join(scan);
          faults.add(fault);
        } else {
          stop(scan);
          assertThat(scan.points()).allMatch(point -> point.failure().isEmpty());
          damage(fault);
          scan = launch(/* resumed= */ true);
        }
      }
      return scan.completion().toCompletableFuture().orTimeout(2, TimeUnit.MINUTES).join();
    } finally {
      stop(scan);
    }
  }

  private ActiveScan launch(boolean resumed) {
    RunOptions options =
        RunOptions.defaults().withThreads(1).withCheckpointEvery(Duration.ofMillis(20));
    ActiveScan scan = ActiveScan.start(engine, SCAN, folder, resumed, options, this);
    launched.set(scan);
    for (int workers = random.nextInt(1, 4); workers > 0; workers--) {
      join(scan);
    }
    return scan;
  }

  private void stop(ActiveScan scan) {
    scan.close();
    links.forEach(link -> link.worker().stop());
    links.clear();
  }

  private void join(ActiveScan scan) {
    ActorSystem system = scan.scheduler.system();
    WorkerOptions options =
        new WorkerOptions(
            new Endpoint("localhost", 1),
            Optional.empty(),
            random.nextInt(1, 3),
            Duration.ZERO,
            Optional.empty(),
            Optional.empty());
    PointWorker worker =
        new PointWorker(engine, system, options, notice -> {}, new AtomicReference<>());
    SharedKillSwitch breaker = KillSwitches.shared("link");
    Sink<Order, ?> orders =
        Flow.of(Order.class)
            .via(breaker.flow())
            .async()
            .to(
                Sink.<Order>foreach(worker::obey)
                    .mapMaterializedValue(done -> done.handle((d, thrown) -> worker.stop())));
    scan.scheduler.admission.attach(system, "worker", worker.reports().via(breaker.flow()), orders);
    links.add(new Link(worker, breaker));
  }

  private static void cut(Link link) {
    link.breaker().abort(new IOException("it is unreachable"));
  }

  /** Strikes one point that has two checkpoints, if there is one. */
  private void damage(Fault fault) throws IOException {
    String wanted = fault == Fault.PART_DAMAGED ? ".part" : "current.ckpt";
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder.resolve("points"))) {
      files =
          all.filter(
                  file ->
                      file.toString().endsWith(wanted)
                          && Files.exists(file.resolveSibling("previous.ckpt")))
              .sorted()
              .toList();
    }
    SplittableRandom choice = random.split();
    if (fault == Fault.INTERRUPTED || files.isEmpty()) {
      faults.add(Fault.INTERRUPTED);
      return;
    }
    Path file = files.get(choice.nextInt(files.size()));
    if (fault == Fault.CHECKPOINT_LOST) {
      Files.delete(file);
    } else {
      byte[] bytes = Files.readAllBytes(file);
      bytes[choice.nextInt(bytes.length)] ^= 1;
      Files.write(file, bytes);
    }
    faults.add(fault);
  }

  @Override
  public Path folder(int point) {
    return folder.resolve("points").resolve(String.valueOf(point));
  }

  @Override
  public List<PointStatus> earlier() {
    return Collections.nCopies(SCAN.points().size(), PointStatus.WAITING);
  }

  @Override
  public void begin() {
    results.clear();
    folder.resolve("points").toFile().mkdir();
  }

  @Override
  public void saved(int point, Run run) {
    if (run.status().state().finished()) {
      results.put(point, run.estimates());
      Optional.ofNullable(launched.get())
          .filter(scan -> scan.run(point).equals(Optional.of(run)))
          .ifPresent(scan -> progressWhileWriting.add(scan.points().get(point).progress()));
    }
  }

  /** What a point's samples must be in the end. */
  List<double[]> expected(int point) {
    Problem problem = SCAN.scenario(point).problem();
    return problem.method().sampled()
        ? script.expected(problem)
        : IntStream.rangeClosed(0, problem.time().samples())
            .mapToObj(i -> sample(problem, i).moments())
            .toList();
  }

  private static Snapshot sample(Problem problem, int sample) {
    long seed = problem.ensemble().seed() * 100 + sample;
    return new Snapshot(sample, new SplittableRandom(seed).doubles(SAMPLE_LENGTH).toArray());
  }

  private void labour() {
    Trials.pause(5);
    work.incrementAndGet();
  }

  private Simulation simulation(Problem problem) {
    return problem.method().sampled() ? script.simulation(problem) : new Counter(problem);
  }

  /** An evolution whose state is the number of its next sample. */
  private final class Counter implements SequentialSimulation {
    private final Problem problem;

    Counter(Problem problem) {
      this.problem = problem;
    }

    @Override
    public Evolution start(Optional<SavedState> saved, Executor executor, int threads) {
      return new Evolution() {
        private int next = saved.map(state -> (int) state.pieces().get(0).get()).orElse(0);

        @Override
        public Evolution.Event advance() {
          labour();
          return new Evolution.Sampled(sample(problem, next++));
        }

        @Override
        public double progress() {
          return next / (problem.time().samples() + 1.0);
        }

        @Override
        public Optional<SavedState> save() {
          return Optional.of(SavedState.of((byte) next));
        }
      };
    }

    @Override
    public Problem problem() {
      return problem;
    }

    @Override
    public int snapshotLength(int sample) {
      return SAMPLE_LENGTH;
    }

    @Override
    public List<Warning> warnings() {
      return List.of();
    }

    @Override
    public Results results(List<Snapshot> totals) {
      return Script.verbatim(totals);
    }

    @Override
    public String kernel() {
      return "scalar";
    }

    @Override
    public String numerics() {
      return script.numerics;
    }
  }
}
