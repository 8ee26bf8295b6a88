package org.sqhd.app.slurm;

import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.Messages;

/** The batch script of a worker. It runs this very installation, so that the versions agree. */
final class WorkerScript {
  /** Bounds the allocation that is wasted after the coordinator is killed. */
  static final Duration GIVE_UP_AFTER = Duration.ofMinutes(3);

  private WorkerScript() {}

  static String of(Endpoint coordinator, Path key) {
    List<String> command = new ArrayList<>(sqhd());
    command.addAll(List.of("worker", "--join", coordinator.toString(), "--key", key.toString()));
    command.addAll(List.of("--give-up-after", Messages.duration(GIVE_UP_AFTER)));
    return """
    #!/bin/sh
    home=%s
    [ ! -x "$home/bin/java" ] || export JAVA_HOME="$home"
    exec %s --workers "${SLURM_CPUS_ON_NODE:-1}"
    """
        .formatted(
            quote(System.getProperty("java.home")),
            String.join(" ", command.stream().map(WorkerScript::quote).toList()));
  }

  /**
   * The launcher beside the jar, which sizes the heap for the job; failing that, this JVM's line.
   */
  private static List<String> sqhd() {
    List<Path> classPath =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .map(entry -> Path.of(entry).toAbsolutePath())
            .toList();
    Path launcher = classPath.get(0).resolveSibling("../bin/sqhd").normalize();
    if (classPath.get(0).endsWith("lib/sqhd.jar") && Files.isRegularFile(launcher)) {
      return List.of("/bin/sh", launcher.toString());
    }
    List<String> java = new ArrayList<>();
    java.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    java.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    java.add("-cp");
    java.add(String.join(File.pathSeparator, classPath.stream().map(Path::toString).toList()));
    java.add("org.sqhd.app.Main");
    return java;
  }

  private static String quote(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }
}
