package org.sqhd.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sqhd.actors.Trials.assertMoments;
import static org.sqhd.actors.Trials.await;
import static org.sqhd.actors.Trials.finish;
import static org.sqhd.actors.Trials.notices;

import akka.actor.ActorSystem;
import akka.cluster.Cluster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.Estimates;
import org.sqhd.actors.Listen;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunException;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.Script;
import org.sqhd.actors.Trials;
import org.sqhd.actors.WorkerOptions;
import org.sqhd.actors.pipeline.Systems;
import org.sqhd.config.Scenario;

/** Coordinators and workers in one process, over loopback sockets. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClusterTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Scenario SCENARIO = Trials.scenario("positive-p", 101);

  @TempDir static Path keys;
  private static Optional<Path> key;
  private static Optional<Path> otherKey;

  private final Script script = new Script();
  private final List<String> said = new CopyOnWriteArrayList<>();
  @TempDir Path folder;
  private int port;

  @BeforeAll
  static void makeKeys() {
    key = Optional.of(keys.resolve("run.key"));
    otherKey = Optional.of(keys.resolve("other.key"));
    List.of(key, otherKey).parallelStream().forEach(file -> KeyGenerator.write(file.get()));
  }

  @BeforeEach
  void findPort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, LOOPBACK)) {
      port = socket.getLocalPort();
    }
  }

  private Run coordinate(Optional<Path> runKey) {
    Listen listen = new Listen(new Endpoint("127.0.0.1", port), Optional.empty(), runKey);
    return Trials.start(
        script.engine(), SCENARIO, folder, RunOptions.defaults().withThreads(0).withListen(listen));
  }

  /** It spells the host otherwise than the coordinator does. */
  private RemoteWorker worker(Script its, Optional<Path> itsKey, Duration patience) {
    WorkerOptions options =
        new WorkerOptions(
            new Endpoint("localhost", port), itsKey, 2, patience, Optional.empty(), Optional.empty());
    return new RemoteWorker(its.engine(), options, said::add);
  }

  private CompletableFuture<Long> lend(Script its, Optional<Path> itsKey) {
    return CompletableFuture.supplyAsync(
        worker(its, itsKey, Duration.ofMinutes(1))::serve, task -> new Thread(task).start());
  }

  @Test
  void aWorkerThatStartsFirstSendsMegabytesUnderTls() {
    script.lastSampleLength = 300_000;
    CompletableFuture<Long> delivered = lend(script, key);
    await(() -> !said.isEmpty());

    assertMoments(finish(coordinate(key)), script.expected(SCENARIO.problem()));

    assertThat(delivered.join()).isEqualTo(101);
    assertThat(said).endsWith("The run has ended: complete.");
    assertThat(said.get(0)).startsWith("Waiting up to 1m");
  }

  @Test
  void aHungWorkerIsOutrun() {
    script.spikes.put(70L, 25);
    Script hung = new Script();
    Trials.stallFrom(hung, 0);
    Run run = coordinate(Optional.empty());
    assertThat(run.status().waitingForWorkers()).isTrue();
    CompletableFuture<Long> none = lend(hung, Optional.empty());
    await(() -> hung.integrators.get() == 2);
    CompletableFuture<Long> all = lend(script, Optional.empty());

    assertMoments(finish(run), script.expected(SCENARIO.problem()));

    assertThat(none.join()).isZero();
    assertThat(all.join()).isEqualTo(101);
  }

  @Test
  void unfitWorkersAreRefusedWithTheReasonAndTheRunGoesOn() {
    Run run = coordinate(key);
    Script other = new Script();
    assertThatThrownBy(lend(other, Optional.empty())::join).hasMessageContaining("needs a key");
    assertThatThrownBy(lend(other, otherKey)::join).hasMessageContaining("has another key");
    assertThat(notices(run.status())).hasSize(1);
    other.lastSampleLength = 6;
    assertThatThrownBy(lend(other, key)::join).hasMessageContaining("has the wrong size");
    other.numerics = "script 2";
    assertThatThrownBy(lend(other, key)::join).hasMessageContainingAll("script 1", "script 2");
    assertThat(run.status().trajectories()).isZero();
    CompletableFuture<Long> delivered = lend(script, key);

    Estimates end = finish(run);

    assertMoments(end, script.expected(SCENARIO.problem()));
    assertThat(delivered.join()).isEqualTo(101);
    assertThat(notices(end.status())).filteredOn(n -> n.startsWith("Refused")).hasSize(2);
  }

  /** The worker's own check of the key is a courtesy; the transport must not depend on it. */
  @Test
  void onlyTheKeyOpensTheCluster() {
    try (Run run = coordinate(key)) {
      List<ActorSystem> systems =
          List.of(Optional.<Path>empty(), otherKey, key).stream()
              .map(file -> file.map(ClusterKey::read))
              .map(its -> Node.worker(LOOPBACK, Optional.empty(), Optional.empty(), its).start(1))
              .toList();
      List<? extends CompletableFuture<?>> welcomes =
          systems.stream().map(system -> Membership.join(system, LOOPBACK, port)).toList();
      await(welcomes.get(2)::isDone);
      Trials.pause(1500);

      assertThat(welcomes).map(CompletableFuture::isDone).containsExactly(false, false, true);
      assertThat(Cluster.get(run.system()).state().getMembers()).hasSize(2);
      systems.forEach(Systems::stop);
    }
  }

  @Test
  void aWorkerGivesUpAfterItsWait() {
    assertThatThrownBy(worker(script, Optional.empty(), Duration.ofMillis(200))::serve)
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
    assertThat(folder.resolve("checkpoint/current.ckpt")).doesNotExist();
  }
}
