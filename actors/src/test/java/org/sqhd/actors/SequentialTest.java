package org.sqhd.actors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sqhd.actors.Trials.TWO_THREADS;
import static org.sqhd.actors.Trials.assertMoments;
import static org.sqhd.actors.Trials.await;
import static org.sqhd.actors.Trials.finish;
import static org.sqhd.actors.Trials.notices;
import static org.sqhd.actors.Trials.scenario;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.Footprint;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Snapshot;

class SequentialTest {
  private static final int NEVER = -1;

  private final Engine engine = new Engine(problem -> new Footprint(0, 0, 0), Counter::new);
  private final AtomicInteger samplesMade = new AtomicInteger();
  private volatile boolean saves = true;
  private volatile int stallAt = NEVER;
  private volatile int breakAt = NEVER;
  private volatile int overflowAt = NEVER;
  @TempDir Path folder;

  private Run start() {
    return Trials.start(engine, scenario("gpe", 1000), folder, TWO_THREADS);
  }

  private static List<double[]> samples(int count) {
    return IntStream.range(0, count).mapToObj(i -> new double[] {i}).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "true, 5, saved state. It has results up to t = 0.002",
    "false, 8, restarts from t = 0"
  })
  void aResumeGoesOnOrRestartsAndSaysWhich(boolean saving, int work, String notice) {
    saves = saving;
    stallAt = 3;
    Run run = start();
    await(() -> run.status().progress() == 0.6);
    run.interrupt();
    assertMoments(finish(run), samples(3));
    stallAt = NEVER;

    RunResults end = finish(Trials.resume(engine, folder));

    assertMoments(end, samples(5));
    assertThat(notices(end.status())).singleElement().asString().contains(notice);
    assertMoments(finish(Trials.resume(engine, folder)), samples(5));
    assertThat(samplesMade).hasValue(work);
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void aRestartThatStopsSoonLosesNoSample(boolean savingNow) {
    saves = false;
    stallAt = 4;
    try (Run run = start()) {
      await(() -> run.status().progress() == 0.8);
    }
    saves = savingNow;
    stallAt = 1;
    Run shorter = Trials.resume(engine, folder);
    await(() -> shorter.status().progress() == 0.2);
    shorter.interrupt();

    assertMoments(finish(shorter), samples(4));

    stallAt = NEVER;
    assertMoments(finish(Trials.resume(engine, folder)), samples(5));
    assertThat(samplesMade).hasValue(savingNow ? 9 : 10);
  }

  @Test
  void aBreakdownCompletesTheRun() {
    breakAt = 2;
    finish(start());

    RunResults end = finish(Trials.resume(engine, folder));

    assertMoments(end, samples(2));
    assertThat(end.status().state()).isEqualTo(RunState.COMPLETE);
    assertThat(end.results().warnings()).extracting(Warning::topic).containsExactly("breakdown");
  }

  @Test
  void aSampleThatIsNotFiniteFailsTheRunAndIsNotSaved() {
    overflowAt = 2;
    assertThat(finish(start()).status().failure().orElseThrow())
        .contains("overflowed by t = 0.002");
    overflowAt = NEVER;

    assertMoments(finish(Trials.resume(engine, folder)), samples(5));
  }

  /** Sample n is the number n. Each needs all its threads at once. */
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
        public Event advance() {
          meet(executor, threads);
          if (next == stallAt) {
            return new Working();
          }
          if (next == breakAt) {
            return new BrokeDown(new Breakdown(10 * next - 5, 0.001 * next));
          }
          samplesMade.incrementAndGet();
          double value = next == overflowAt ? Double.NaN : next;
          return new Sampled(new Snapshot(next++, new double[] {value}));
        }

        @Override
        public double progress() {
          return next / 5.0;
        }

        @Override
        public Optional<SavedState> save() {
          return saves ? Optional.of(SavedState.of((byte) next)) : Optional.empty();
        }
      };
    }

    private static void meet(Executor executor, int threads) {
      CountDownLatch absent = new CountDownLatch(threads);
      Runnable task =
          () -> {
            absent.countDown();
            await(() -> absent.getCount() == 0);
          };
      IntStream.range(0, threads)
          .mapToObj(i -> CompletableFuture.runAsync(task, executor))
          .toList()
          .forEach(CompletableFuture::join);
    }

    @Override
    public Problem problem() {
      return problem;
    }

    @Override
    public int snapshotLength(int sample) {
      return 1;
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
      return "counter";
    }
  }
}
