package org.sqhd.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.sqhd.actors.launch.Runs;
import org.sqhd.app.results.ResultsFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Continue an interrupted run, or extend a finished one.")
final class ResumeCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "DIR", description = "The run's results folder.")
  Path path = Path.of("");

  @Option(
      names = "--trajectories",
      paramLabel = "N",
      converter = Converters.Trajectories.class,
      description = "A new total, such as 2e6.")
  Optional<Long> trajectories = Optional.empty();

  @Mixin final ExecutionOptions options = new ExecutionOptions();

  ResumeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    ResultsFolder folder = Folders.ofRun(path);
    Folders.requireWritable(path, "Copy the folder elsewhere, and resume the copy.");
    OptionalLong total = trajectories.map(OptionalLong::of).orElse(OptionalLong.empty());
    return new ForegroundRun(terminal, options, folder, Runs.isPending(path))
        .conduct(how -> Runs.resume(path, total, how));
  }
}
