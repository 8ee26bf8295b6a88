package org.sqhd.actors.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.Listen;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.Script;
import org.sqhd.actors.Trials;
import org.sqhd.actors.WorkerOptions;
import org.sqhd.actors.launch.Workers;
import org.sqhd.config.Scenario;

/** Coordinators and workers in one process, over loopback sockets. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class LoopbackCluster {
  static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  static final Scenario SCENARIO = Trials.scenario("positive-p", 101);

  static final Optional<Path> KEY = newKey();
  static final Optional<Path> OTHER_KEY = newKey();

  final Script script = new Script();
  final List<String> said = new CopyOnWriteArrayList<>();
  @TempDir Path folder;
  int port;

  /** It lasts as long as the JVM, since the subclasses run at the same time. */
  private static Optional<Path> newKey() {
    try {
      Path folder = Files.createTempDirectory("sqhd-key");
      Path file = folder.resolve("run.key");
      folder.toFile().deleteOnExit();
      file.toFile().deleteOnExit();
      KeyGenerator.write(file);
      return Optional.of(file);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @BeforeEach
  void findPort() throws IOException {
    port = freePort();
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, LOOPBACK)) {
      return socket.getLocalPort();
    }
  }

  Run coordinate(Optional<Path> runKey) {
    return coordinate(runKey, Optional.empty());
  }

  Run coordinate(Optional<Path> runKey, Optional<Endpoint> advertise) {
    Listen listen = new Listen(new Endpoint("127.0.0.1", port), advertise, runKey);
    return Trials.start(
        script.engine(), SCENARIO, folder, RunOptions.defaults().withThreads(0).withListen(listen));
  }

  /** It spells the host otherwise than the coordinator does. */
  RemoteWorker worker(
      Script its, Optional<Path> itsKey, Duration patience, Optional<Endpoint> bind) {
    WorkerOptions options =
        new WorkerOptions(
            new Endpoint("localhost", port), itsKey, 2, patience, bind, Optional.empty());
    return Workers.worker(its.engine(), options, said::add);
  }

  CompletableFuture<Long> lend(Script its, Optional<Path> itsKey) {
    return CompletableFuture.supplyAsync(
        worker(its, itsKey, Duration.ofMinutes(1), Optional.empty())::serve,
        task -> new Thread(task).start());
  }
}
