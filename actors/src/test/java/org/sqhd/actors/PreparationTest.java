package org.sqhd.actors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sqhd.actors.Trials.TWO_THREADS;
import static org.sqhd.actors.Trials.assertMoments;
import static org.sqhd.actors.Trials.await;
import static org.sqhd.actors.Trials.finish;
import static org.sqhd.actors.Trials.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqhd.actors.schedule.Runs;
import org.sqhd.config.Scenario;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Simulation;

/** Runs whose preparation is a search of ten iterations. */
class PreparationTest {
  private static final int ITERATIONS = 10;

  private final Script script = new Script();
  private final Engine engine = new Engine(script.engine().footprint(), this::search);
  private final AtomicInteger iterations = new AtomicInteger();
  private final Scenario scenario = scenario("twa", 20);
  private volatile int stallAt = 4;
  private volatile boolean refuses;
  @TempDir Path folder;

  private Simulation search(Problem problem, Preparation preparation) {
    int done =
        preparation.recall("search").map(state -> (int) state.pieces().get(0).get()).orElse(0);
    while (done < ITERATIONS) {
      if (refuses) {
        throw new ArithmeticException("no ground state");
      }
      if (preparation.due()) {
        preparation.keep("search", SavedState.of((byte) done));
      }
      preparation.progress("searching", (double) done / ITERATIONS);
      if (done == stallAt) {
        Trials.pause(1);
      } else {
        done++;
        iterations.incrementAndGet();
      }
    }
    preparation.keep("search", SavedState.of((byte) ITERATIONS));
    return script.simulation(problem);
  }

  private Run stalled(RunOptions options) {
    Run run = Runs.launch(engine, options).start(scenario, folder);
    await(
        () ->
            run.status()
                .preparing()
                .equals(Optional.of(new RunStatus.Preparing("searching", 0.4))));
    return run;
  }

  private void assertResumesWithoutRepeating(Path where) {
    stallAt = -1;
    assertMoments(finish(Trials.resume(engine, where)), script.expected(scenario.problem()));
    finish(Trials.extend(engine, where, 30));
    assertThat(iterations).hasValue(ITERATIONS);
  }

  @Test
  void anInterruptedSearchGoesOnWhereItStopped() {
    Run run = stalled(TWO_THREADS);
    run.interrupt();

    RunResults end = finish(run);

    assertThat(end.status().state()).isEqualTo(RunState.INTERRUPTED);
    assertThat(end.results().series()).isEmpty();
    assertResumesWithoutRepeating(folder);
  }

  @Test
  void theTimeLimitEndsASearch() {
    Run run =
        Runs.launch(engine, TWO_THREADS.withTimeLimit(Duration.ofMillis(50)))
            .start(scenario, folder);

    assertThat(finish(run).status().state()).isEqualTo(RunState.TIME_LIMIT);
    assertResumesWithoutRepeating(folder);
  }

  @Test
  void aKilledSearchGoesOnFromItsLastCheckpoint(@TempDir Path copy) throws IOException {
    AtomicInteger saves = new AtomicInteger();
    RunOptions often =
        TWO_THREADS
            .withCheckpointEvery(Duration.ofMillis(5))
            .withOnCheckpoint(run -> saves.incrementAndGet());
    try (Run run = stalled(often)) {
      int before = saves.get();
      await(() -> saves.get() >= before + 2);
      Path pending = Path.of("checkpoint", "pending.ckpt");
      Files.createDirectory(copy.resolve("checkpoint"));
      Files.write(copy.resolve(pending), Files.readAllBytes(folder.resolve(pending)));
      assertThat(run.simulation()).isEmpty();
    }
    assertResumesWithoutRepeating(copy);
  }

  @Test
  void aLateRefusalLeavesTheEarlierRun() throws IOException {
    finish(Trials.start(script.engine(), scenario("positive-p", 13), folder, TWO_THREADS));
    byte[] before = Files.readAllBytes(folder.resolve("checkpoint/current.ckpt"));
    Run run = stalled(TWO_THREADS.withCheckpointEvery(Duration.ofMillis(1)));

    refuses = true;

    assertThatThrownBy(run::awaitPreparation).hasMessage("no ground state");
    assertThat(folder.resolve("checkpoint/current.ckpt")).hasBinaryContent(before);
    assertThat(finish(Trials.resume(script.engine(), folder)).status().trajectories())
        .isEqualTo(13);
  }

  @Test
  void aResumeThatStopsInItsPreparationKeepsTheWork() {
    finish(Trials.start(script.engine(), scenario("twa", 13), folder, TWO_THREADS));
    Runs.launch(engine, TWO_THREADS).resume(folder, OptionalLong.of(20)).close();
    script.beforeBatch = (batch, horizon) -> assertThat(batch.first()).isPositive();

    assertResumesWithoutRepeating(folder);
  }
}
