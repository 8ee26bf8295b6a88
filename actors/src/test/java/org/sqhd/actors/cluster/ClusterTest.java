package org.sqhd.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sqhd.actors.Trials.assertMoments;
import static org.sqhd.actors.Trials.await;
import static org.sqhd.actors.Trials.finish;
import static org.sqhd.actors.Trials.notices;

import java.io.IOException;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunException;
import org.sqhd.actors.RunResults;
import org.sqhd.actors.Script;
import org.sqhd.actors.Trials;

class ClusterTest extends LoopbackCluster {
  @Test
  void aWorkerThatStartsFirstSendsMegabytesUnderTls() {
    script.lastSampleLength = 300_000;
    CompletableFuture<Long> delivered = lend(script, KEY);
    await(() -> !said.isEmpty());

    assertMoments(finish(coordinate(KEY)), script.expected(SCENARIO.problem()));

    assertThat(delivered.join()).isEqualTo(101);
    assertThat(said).endsWith("The run has ended: complete.");
    assertThat(said.get(0)).startsWith("Waiting up to 1m");
  }

  @Test
  void aHungWorkerIsOutrun() {
    script.spikes.put(70L, 25);
    Script hung = new Script();
    hung.progress = 0.25;
    Trials.stallFrom(hung, 0);
    Run run = coordinate(Optional.empty());
    assertThat(run.status().waitingForWorkers()).isTrue();
    CompletableFuture<Long> none = lend(hung, Optional.empty());
    await(() -> hung.integrators.get() == 2);
    await(() -> run.status().progress() == 2 * 0.25 * Script.BATCH / 101);
    CompletableFuture<Long> all = lend(script, Optional.empty());

    assertMoments(finish(run), script.expected(SCENARIO.problem()));

    assertThat(none.join()).isZero();
    assertThat(all.join()).isEqualTo(101);
  }

  @Test
  void unfitWorkersAreRefusedWithTheReasonAndTheRunGoesOn() {
    Run run = coordinate(KEY);
    Script other = new Script();
    assertThatThrownBy(lend(other, Optional.empty())::join).hasMessageContaining("needs a key");
    assertThatThrownBy(lend(other, OTHER_KEY)::join).hasMessageContaining("has another key");
    assertThat(notices(run.status())).hasSize(1);
    other.lastSampleLength = 6;
    assertThatThrownBy(lend(other, KEY)::join).hasMessageContaining("has the wrong size");
    other.beforeBatch =
        (batch, horizon) -> {
          throw new OutOfMemoryError();
        };
    assertThatThrownBy(lend(other, KEY)::join).hasMessageContaining("ran out of memory");
    await(() -> notices(run.status()).stream().anyMatch(n -> n.contains("ran out of memory")));
    other.numerics = "script 2";
    assertThatThrownBy(lend(other, KEY)::join).hasMessageContainingAll("script 1", "script 2");
    assertThat(run.status().trajectories()).isZero();
    CompletableFuture<Long> delivered = lend(script, KEY);

    RunResults end = finish(run);

    assertMoments(end, script.expected(SCENARIO.problem()));
    assertThat(delivered.join()).isEqualTo(101);
    assertThat(notices(end.status())).filteredOn(n -> n.startsWith("Refused")).hasSize(2);
  }

  @Test
  void aWorkerReturnsToItsPortAndJoinsPastTheAdvertisedOne() throws IOException {
    Optional<Endpoint> fixed = Optional.of(new Endpoint("127.0.0.1", freePort()));
    Optional<Endpoint> unused = Optional.of(new Endpoint("127.0.0.1", freePort()));
    Run run = coordinate(Optional.empty(), unused);
    Duration once = Duration.ZERO;
    Script unfit = new Script();
    unfit.numerics = "script 2";
    assertThatThrownBy(worker(unfit, Optional.empty(), once, fixed)::serve)
        .hasMessageContaining("refused");

    assertThat(worker(script, Optional.empty(), once, fixed).serve()).isEqualTo(101);

    assertMoments(finish(run), script.expected(SCENARIO.problem()));
  }

  @Test
  void aWorkerGivesUpAfterItsWait() {
    assertThatThrownBy(
            worker(script, Optional.empty(), Duration.ofMillis(200), Optional.empty())::serve)
        .isInstanceOf(RunException.Failure.class)
        .hasMessageContainingAll("Gave up after 0.2s", "--give-up-after");
  }

  @Test
  void aPortInUseLeavesNoCheckpoint() throws IOException {
    try (ServerSocket taken = new ServerSocket(port, 1, LOOPBACK)) {
      assertThatThrownBy(() -> coordinate(Optional.empty()))
          .isInstanceOf(RunException.Failure.class)
          .hasMessageContaining("Cannot listen on 127.0.0.1:" + taken.getLocalPort());
    }
    assertThat(folder).isEmptyDirectory();
  }
}
