package org.sqhd.app.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sqhd.config.Scenario;
import org.sqhd.config.ScenarioReader;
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

  Scenario read() {
    return ScenarioReader.read(file, overrides);
  }
}
