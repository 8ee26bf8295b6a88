package org.sqhd.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.launch.Runs;
import org.sqhd.app.results.ResultsFolder;
import org.sqhd.config.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run a scenario.")
final class RunCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin final ScenarioArguments input = new ScenarioArguments();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The results folder (default: results/NAME for NAME.conf).")
  @Nullable Path out;

  @Option(names = "--force", description = "Replace a run that is already in the folder.")
  boolean force;

  @Option(
      names = "--resume",
      description = "Continue the folder's run if it is of this scenario; start if there is none.")
  boolean resume;

  @Mixin final ExecutionOptions options = new ExecutionOptions();

  RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Scenario scenario = input.read();
    Path path = out == null ? defaultFolder(input.file) : out;
    Folders.requireWritable(path, "Choose another folder with --out.");
    Optional<Scenario> same =
        resume ? StoredRun.matching(path, scenario, input, force) : Optional.empty();
    if (same.isPresent()) {
      return new ForegroundRun(terminal, options, new ResultsFolder(path), Runs.isPending(path))
          .conduct(how -> Runs.resume(same.get(), path, how));
    }
    ResultsFolder folder = Folders.forNewRun(path, scenario, force);
    return new ForegroundRun(terminal, options, folder, /* fresh= */ true)
        .conduct(how -> Runs.start(scenario, path, how));
  }

  static Path defaultFolder(Path scenario) {
    String stem = String.valueOf(scenario.getFileName()).replaceFirst("\\.[^.]*$", "");
    return Path.of("results", stem.matches("\\.*") ? "scenario" : stem);
  }
}
