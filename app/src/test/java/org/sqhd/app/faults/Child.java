package org.sqhd.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.sqhd.app.ChildJvm;
import org.sqhd.app.Main;

/** One sqhd process, with both of its output streams in a file. */
final class Child {
  private final Process process;
  private final Path output;

  Child(
      List<String> jvmOptions,
      List<String> arguments,
      Map<String, String> environment,
      Path output) {
    this.output = output;
    ProcessBuilder builder = ChildJvm.of(jvmOptions, Main.class.getName(), arguments);
    builder.environment().putAll(environment);
    process = start(builder.redirectOutput(output.toFile()));
  }

  private static Process start(ProcessBuilder builder) {
    try {
      return builder.start();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  String output() {
    try {
      return new String(Files.readAllBytes(output), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** How many lines of its output hold the text. */
  long said(String text) {
    return output().lines().filter(line -> line.contains(text)).count();
  }

  void awaitSaying(String text, long times) {
    Lab.await(
        "'" + text + "' " + times + " times", () -> !process.isAlive() || said(text) >= times);
    assertThat(said(text)).as(this::output).isGreaterThanOrEqualTo(times);
  }

  /** Waits for the process to end with that status, and with no stack trace. */
  Child exits(int status) {
    Lab.await("the end of " + output.getFileName(), () -> !process.isAlive());
    assertThat(process.exitValue()).as(this::output).isEqualTo(status);
    assertThat(output()).doesNotContain("\tat ", "akka");
    return this;
  }

  boolean alive() {
    return process.isAlive();
  }

  /** Sends a signal, such as {@code STOP}. */
  void signal(String name) {
    ProcessBuilder kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid());
    assertThat(start(kill).onExit().join().exitValue()).isZero();
  }

  /** As {@code kill -9}. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }
}
