package org.sqhd.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * The processes of one trial. A trial's run has far too many trajectories ever to finish, so no
 * fault can come too late; {@link #finish} then gives it an end a little beyond what it has
 * counted.
 */
final class Lab implements AutoCloseable {
  static final int INTERRUPTED = 128 + 15;

  private static final long ENDLESS = 1_000_000_000;
  private static final long PATIENCE_MINUTES = 10;

  /** What to run, and in which kind of JVM. */
  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  enum Case {
    /** A small grid on the scalar kernel, which needs no warming up. */
    SMALL("-XX:TieredStopAtLevel=1", "grid.points=16", "time.steps=40", "method=positive-p"),
    /** The same kernel, with all that belongs to single shots. */
    SHOTS("-XX:TieredStopAtLevel=1", Path.of("src/test/resources/single-shots.conf")),
    /** Example 1 with the whole g2 matrix: megabytes a batch. */
    MATRIX("--add-modules=jdk.incubator.vector", "method=positive-p"),
    /** Example 2, where positive-p breaks down. */
    BREAKDOWN(
        "--add-modules=jdk.incubator.vector",
        "method=positive-p",
        "initial.particles=500",
        "observables=[density, g2-same]"),
    /** Batches of modes. */
    MODES("--add-modules=jdk.incubator.vector", "method=bdg");

    private final String jvmOption;
    private final Path scenario;
    private final List<String> settings;

    Case(String jvmOption, String... settings) {
      this(jvmOption, Path.of("../examples/shock-wave.conf"), settings);
    }

    Case(String jvmOption, Path scenario, String... settings) {
      this.jvmOption = jvmOption;
      this.scenario = scenario;
      this.settings = List.of(settings);
    }
  }

  final int port = freePort();
  final Outputs outputs;
  final Map<String, String> environment = new HashMap<>();

  private final Case problem;
  private final Path root;
  private final List<Child> children = new ArrayList<>();

  Lab(Case problem, Path root) {
    this.problem = problem;
    this.root = root;
    outputs = new Outputs(root.resolve("run"));
  }

  Child sqhd(Object... arguments) {
    List<String> words =
        Stream.of(arguments)
            .flatMap(each -> each instanceof List<?> list ? list.stream() : Stream.of(each))
            .map(String::valueOf)
            .toList();
    Path output = root.resolve(children.size() + "-" + words.get(0) + ".txt");
    // These processes are short, so they leave the interpreter sooner than the launcher's.
    List<String> jvm = List.of(problem.jvmOption, "-Xmx512m", "-XX:CompileThresholdScaling=1");
    children.add(new Child(jvm, words, environment, output));
    return children.get(children.size() - 1);
  }

  /** The flags of a run that only coordinates. */
  List<String> listening() {
    return List.of("--workers", "0", "--listen", address(port));
  }

  /** Makes a key, and returns the flags that use it. */
  List<String> key(String name) {
    sqhd("keygen", root.resolve(name)).exits(0);
    return List.of("--key", root.resolve(name).toString());
  }

  Child runEndlessly(List<String> flags) {
    return run(outputs, ENDLESS, flags);
  }

  Child run(Outputs into, long trajectories, List<String> flags) {
    List<String> settings =
        Stream.concat(problem.settings.stream(), Stream.of("ensemble.trajectories=" + trajectories))
            .flatMap(setting -> Stream.of("--set", setting))
            .toList();
    return sqhd("run", problem.scenario, settings, "--out", into.folder(), execution(), flags);
  }

  Child resume(List<String> flags) {
    return sqhd("resume", outputs.folder(), execution(), flags);
  }

  /** The time limit stops a process that its trial has left behind. */
  private static List<String> execution() {
    return List.of("--checkpoint-every", "1s", "--time-limit", "30m");
  }

  Child worker(List<String> flags) {
    return worker(address(port), flags);
  }

  Child worker(String coordinator, List<String> flags) {
    return sqhd("worker", "--join", coordinator, "--workers", 1, "--give-up-after", "5m", flags);
  }

  /** Waits until more is counted, beyond what a summary on its way may already hold. */
  void awaitProgress(Child coordinator) {
    for (int rise = 0; rise < (problem == Case.SMALL || problem == Case.SHOTS ? 1 : 2); rise++) {
      long before = outputs.trajectories();
      await("progress", () -> outputs.trajectories() > before || !coordinator.alive());
      assertThat(coordinator.alive()).as(coordinator::output).isTrue();
    }
  }

  /** Interrupts the run, resumes it to a near end with its one worker, and checks its bits. */
  void finish(Child coordinator, List<String> flags, Child worker) {
    coordinator.signal("TERM");
    assertThat(coordinator.exits(INTERRUPTED).output()).contains("resume");
    assertThat(outputs.summary().get("status").getAsString()).isEqualTo("interrupted");
    long total = outputs.trajectories() + 1001;
    sqhd("resume", outputs.folder(), "--trajectories", total, flags).exits(0);
    worker.exits(0);
    assertEqualsOneThread(total);
  }

  void assertEqualsOneThread(long trajectories) {
    Outputs reference = new Outputs(root.resolve("reference-" + trajectories));
    run(reference, trajectories, List.of("--workers", "1")).exits(0);
    outputs.assertIdenticalTo(reference);
    assertThat(outputs.summary().get("breakdown_time").isJsonNull())
        .isEqualTo(problem != Case.BREAKDOWN);
  }

  @Override
  public void close() {
    children.forEach(Child::kill);
  }

  static String address(int port) {
    return "127.0.0.1:" + port;
  }

  static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  static void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(PATIENCE_MINUTES);
    while (!condition.getAsBoolean()) {
      assertThat(deadline - System.nanoTime()).as("time left to wait for %s", what).isPositive();
      pause(50);
    }
  }

  static void pause(long millis) {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
  }
}
