package org.sqhd.app.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunException;
import org.sqhd.actors.launch.Runs;
import org.sqhd.config.Scenario;

/** Decides, for {@code run --resume}, whether a folder's run is the one that is asked for. */
final class StoredRun {
  private static final String SEED = "ensemble.seed";

  private StoredRun() {}

  /**
   * The scenario to resume the folder with, if that holds the same one but for its name, total and
   * target. A scenario without a seed takes the folder's.
   *
   * @param force whether another scenario's run may be replaced
   */
  static Optional<Scenario> matching(
      Path path, Scenario asked, ScenarioArguments input, boolean force) {
    if (!Runs.hasCheckpoint(path)) {
      return Optional.empty();
    }
    Folders.requireIdle(path);
    Scenario stored = Runs.storedScenario(path);
    Scenario seeded =
        asked.gives(SEED) ? asked : input.read(SEED + "=" + stored.problem().ensemble().seed());
    if (seeded.fingerprint().equals(stored.fingerprint())) {
      return Optional.of(seeded);
    }
    if (force) {
      return Optional.empty();
    }
    throw another(path, stored.text(), seeded.text());
  }

  static RunException another(Path path, String stored, String asked) {
    Set<String> own = asked.lines().collect(Collectors.toSet());
    String difference =
        stored
            .lines()
            .filter(line -> !own.contains(line) && !line.startsWith("name "))
            .findFirst()
            .map(line -> ", with '" + Messages.printable(line.strip(), 200) + "'")
            .orElse(", or with other tables");
    return new RunException.BadInput(
        path
            + " holds a run of another scenario"
            + difference
            + ". Replace it with --force, choose another folder with --out, or continue it with: "
            + Text.command("resume", path));
  }
}
