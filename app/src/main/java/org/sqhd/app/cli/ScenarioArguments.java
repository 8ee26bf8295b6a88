package org.sqhd.app.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sqhd.config.InvalidScenarioException;
import org.sqhd.config.Scenario;
import org.sqhd.config.ScenarioReader;
import org.sqhd.engine.problem.ObjectionException;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The scenario that {@code run} and {@code check} take. */
final class ScenarioArguments {
  @Parameters(paramLabel = "SCENARIO", description = "The scenario file.")
  Path file = Path.of("");

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a key of the scenario, as in --set method=bdg. May be repeated.")
  List<String> overrides = new ArrayList<>();

  /** {@code more} are overrides after the user's. */
  Scenario read(String... more) {
    return ScenarioReader.read(file, Stream.concat(overrides.stream(), Stream.of(more)).toList());
  }

  /** Runs a step that prepares the scenario's problem, and places a late objection at its line. */
  static <T> T preparing(Scenario scenario, Supplier<T> step) {
    try {
      return step.get();
    } catch (ObjectionException e) {
      throw new InvalidScenarioException(List.of(scenario.mistake(e.objection())));
    }
  }
}
