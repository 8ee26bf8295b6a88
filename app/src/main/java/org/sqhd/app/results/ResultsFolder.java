package org.sqhd.app.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.sqhd.actors.schedule.Runs;
import org.sqhd.app.results.AtomicFile.Contents;
import org.sqhd.config.Scenario;
import org.sqhd.config.ScenarioReader;
import org.sqhd.engine.catalog.Correction;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.result.Warning;

/**
 * The files of a run, all but {@code checkpoint/}. Write only while the run holds the folder's
 * lock. Every {@link IOException} has a message that is ready for the user.
 */
public final class ResultsFolder {
  public static final String REPORT = "report.html";
  public static final String LOG = "run.log";
  static final String SCENARIO = "scenario.conf";
  static final String SUMMARY = "summary.json";
  static final String RESULTS = "results.h5";

  /** What {@code sqhd status} prints for a live run, which is newer than its checkpoint. */
  private static final String LIVE = ".sqhd-live";

  private final Path path;
  private final Inventory inventory;

  public ResultsFolder(Path path) {
    this.path = path;
    inventory = new Inventory(path);
  }

  public Path path() {
    return path;
  }

  /** Whether a run has been started here. */
  public boolean holdsRun() {
    return inventory.exists() || Runs.hasCheckpoint(path) || summaryIfSound().isPresent();
  }

  /** Whether a new run would cost something: results, or a checkpoint that is not pending. */
  public boolean holdsWork() {
    return hasResults() || Runs.hasEarlier(path);
  }

  /** The files that a run of the scenario may write, and that someone else has put here. */
  public List<String> obstacles(Scenario scenario) throws IOException {
    return obstacles(filesOf(scenario));
  }

  List<String> obstacles(Set<String> wanted) throws IOException {
    Set<String> names = new TreeSet<>(wanted);
    names.removeAll(ownFiles());
    return names.stream()
        .filter(name -> Files.exists(path.resolve(name), LinkOption.NOFOLLOW_LINKS))
        .toList();
  }

  /** Removes what sqhd wrote for an earlier run, and nothing else. */
  public void clear() throws IOException {
    keepOnly(Set.of());
  }

  /** Clears the folder, and leaves no sign that a run was started. */
  public void vacate() throws IOException {
    clear();
    AtomicFile.delete(path.resolve(Inventory.FILE));
  }

  /** Writes what is known when a run starts or resumes. */
  public void begin(Scenario scenario, Summary summary) throws IOException {
    keepOnly(filesOf(scenario));
    Set<String> names = new HashSet<>(scenario.files().keySet());
    names.addAll(List.of(SCENARIO, SUMMARY, LOG));
    try (FileSequence files = new FileSequence()) {
      inventory.add(names, files);
      for (Map.Entry<String, byte[]> table : scenario.files().entrySet()) {
        files.replace(path.resolve(table.getKey()), Contents.of(table.getValue()));
      }
      files.replace(path.resolve(SCENARIO), Contents.of(scenario.text()));
      files.replace(path.resolve(SUMMARY), Contents.of(SummaryJson.text(summary)));
    }
  }

  /** Replaces the results. The summary goes last: it never promises more than the rest holds. */
  public void write(RunRecord run, String report) throws IOException {
    List<Series> tables = new ArrayList<>();
    Set<String> stale = new HashSet<>();
    Set<String> own = inventory.names();
    for (Series series : run.results().series()) {
      if (SeriesCsv.suits(series, run.summary().samples() + 1)) {
        tables.add(series);
      } else if (own.contains(SeriesCsv.fileName(series))) {
        stale.add(SeriesCsv.fileName(series));
      }
    }
    try (FileSequence files = new FileSequence()) {
      inventory.add(
          Stream.concat(Stream.of(RESULTS, REPORT), tables.stream().map(SeriesCsv::fileName))
              .toList(),
          files);
      files.replace(path.resolve(RESULTS), file -> ResultsH5.write(run, file));
      for (Series series : tables) {
        files.replace(path.resolve(SeriesCsv.fileName(series)), f -> SeriesCsv.write(series, f));
      }
      for (String name : stale) {
        AtomicFile.delete(path.resolve(name));
      }
      files.replace(path.resolve(REPORT), Contents.of(report));
      files.replace(path.resolve(SUMMARY), Contents.of(SummaryJson.text(run.summary())));
    }
  }

  public void write(Summary summary) throws IOException {
    AtomicFile.replace(path.resolve(SUMMARY), SummaryJson.text(summary));
  }

  /** With a warning if a fault of the version that wrote it has been corrected since. */
  public Summary summary() throws IOException {
    Path file = path.resolve(SUMMARY);
    try {
      Summary summary = SummaryJson.read(Files.readString(file));
      return fault(summary).map(summary::withWarning).orElse(summary);
    } catch (IOException e) {
      throw FileFault.of("read", file, e);
    }
  }

  private Optional<Warning> fault(Summary summary) {
    String numerics = summary.versions().getOrDefault("numerics", "");
    return Correction.predates(numerics)
        ? ScenarioReader.unchecked(path.resolve(SCENARIO))
            .flatMap(problem -> Correction.warning(problem, numerics))
        : Optional.empty();
  }

  /** The summary, unless it is missing or cannot be read. */
  public Optional<Summary> summaryIfSound() {
    try {
      return Optional.of(summary());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The size of {@code results.h5}, or 0. */
  public long resultBytes() {
    return path.resolve(RESULTS).toFile().length();
  }

  public boolean hasResults() {
    return Files.exists(path.resolve(RESULTS));
  }

  public RunRecord record() throws IOException {
    Summary summary = summary();
    Path file = path.resolve(RESULTS);
    try {
      return ResultsH5.read(file, summary);
    } catch (IOException e) {
      throw FileFault.of("read", file, e);
    }
  }

  public void writeLiveStatus(String text) throws IOException {
    AtomicFile.replace(path.resolve(LIVE), text);
  }

  public void removeLiveStatus() throws IOException {
    AtomicFile.delete(path.resolve(LIVE));
  }

  /** Means nothing unless the run is live: a killed one leaves it behind. */
  public Optional<String> liveStatus() {
    try {
      return Optional.of(Files.readString(path.resolve(LIVE)));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private void keepOnly(Set<String> wanted) throws IOException {
    Set<String> own = ownFiles();
    for (String name : own) {
      if (!wanted.contains(name)) {
        AtomicFile.delete(path.resolve(name));
      }
    }
    if (own.retainAll(wanted)) {
      inventory.set(own);
    }
  }

  /** A run that was copied without its hidden inventory is known by its results. */
  private Set<String> ownFiles() throws IOException {
    if (inventory.exists()) {
      return inventory.names();
    }
    if (summaryIfSound().isEmpty()) {
      return new HashSet<>();
    }
    Set<String> names = filesOf(List.of());
    ResultsH5.seriesNames(path.resolve(RESULTS)).stream()
        .filter(name -> name.matches("\\w[\\w.-]*"))
        .forEach(name -> names.add(name + ".csv"));
    return names;
  }

  private static Set<String> filesOf(Scenario scenario) {
    Set<String> names = filesOf(scenario.problem().output().observables());
    names.addAll(scenario.files().keySet());
    if (scenario.problem().output().excitations() > 0) {
      names.add(Output.EXCITATIONS + ".csv");
    }
    return names;
  }

  private static Set<String> filesOf(List<Observable> observables) {
    Set<String> names = new HashSet<>(List.of(SCENARIO, SUMMARY, RESULTS, REPORT, LOG));
    for (Observable observable : observables) {
      if (!observable.matrix()) {
        names.add(observable.key() + ".csv");
        observable.seriesNames(3).forEach(name -> names.add(name + ".csv"));
      }
    }
    return names;
  }
}
