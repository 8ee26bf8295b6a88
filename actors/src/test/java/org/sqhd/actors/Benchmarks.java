package org.sqhd.actors;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.sqhd.actors.launch.Workers;
import org.sqhd.config.Scenario;
import org.sqhd.config.ScenarioReader;

/** What the benchmarks share. Their names keep them out of {@code mvn verify}. */
public final class Benchmarks {
  private Benchmarks() {}

  /** The paper's Example 1 with the whole g2 matrix, unless overridden. */
  public static Scenario example(String... overrides) {
    return ScenarioReader.read(Path.of("../examples/shock-wave.conf"), List.of(overrides));
  }

  /** A free loopback port, with mutual TLS under a new key in that folder. */
  public static Listen listen(Path folder) throws IOException {
    Path key = folder.resolve("cluster.key");
    Workers.generateKey(key);
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Endpoint endpoint = new Endpoint("127.0.0.1", free.getLocalPort());
      return new Listen(endpoint, Optional.empty(), Optional.of(key));
    }
  }

  /** Starts a JVM like this one, whose main class gets the address and the key. */
  public static Process fork(Class<?> main, Listen listen) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of("-Dorg.slf4j.simpleLogger.logFile=target/" + main.getSimpleName() + ".log"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(listen.bind().toString(), listen.key().orElseThrow().toString()));
    return new ProcessBuilder(command)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  public static double wallSeconds() {
    return System.nanoTime() / 1e9;
  }

  /** Of all threads of this process, the compiler's and the collector's included. */
  public static double cpuSeconds() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime()
        / 1e9;
  }

  public static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  public static void report(String format, Object... arguments) {
    System.out.println(String.format(Locale.ROOT, format, arguments));
  }
}
