package org.sqhd.app.results;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqhd.actors.schedule.Runs;
import org.sqhd.app.results.AtomicFile.Contents;
import org.sqhd.config.scan.Scan;
import org.sqhd.engine.catalog.Correction;
import org.sqhd.engine.result.Warning;

/** The files of a scan: its own at the top, and a results folder for each point. */
public final class ScanFolder {
  private static final String POINTS = "points";

  /** Says that the numbered folders beside it are a scan's. */
  private static final String MARK = ".sqhd-scan";

  private static final List<String> FILES =
      List.of(
          ResultsFolder.SCENARIO,
          ResultsFolder.SUMMARY,
          ResultsFolder.RESULTS,
          ResultsFolder.REPORT,
          ResultsFolder.LOG);

  private final Path path;

  public ScanFolder(Path path) {
    this.path = path;
  }

  /** Counted from 1, so that no value that a user typed becomes a path. */
  public static String relative(int point) {
    return String.format(Locale.ROOT, "%s/%04d", POINTS, point + 1);
  }

  public ResultsFolder top() {
    return new ResultsFolder(path);
  }

  public ResultsFolder point(int point) {
    return new ResultsFolder(path.resolve(relative(point)));
  }

  /** What the scan may write, and someone else has put here. */
  public List<String> obstacles(Scan scan) throws IOException {
    List<String> obstacles = new ArrayList<>(top().obstacles(namesOf(scan)));
    if (Files.exists(path.resolve(POINTS), LinkOption.NOFOLLOW_LINKS) && !marked()) {
      obstacles.add(POINTS);
    }
    for (int i = 0; marked() && i < scan.points().size(); i++) {
      if (Files.exists(point(i).path())) {
        String folder = relative(i) + "/";
        point(i).obstacles(scan.scenario(i)).forEach(name -> obstacles.add(folder + name));
      }
    }
    return obstacles;
  }

  /**
   * Removes what sqhd wrote for the points of an earlier scan, and nothing else.
   *
   * @param points of a new scan, whose pending checkpoints stay
   */
  public void removePoints(int points) throws IOException {
    for (Path folder : pointFolders()) {
      ResultsFolder point = new ResultsFolder(folder);
      point.removeLiveStatus();
      point.vacate();
      if (Runs.isPending(folder)
          && Integer.parseInt(String.valueOf(folder.getFileName())) <= points) {
        Runs.deleteEarlier(folder);
      } else {
        remove(folder);
      }
    }
    unmarkIfEmpty();
  }

  /** Removes what the points of a pending scan have left beside the earlier run. */
  public void withdrawPoints() throws IOException {
    for (Path folder : pointFolders()) {
      Runs.deletePending(folder);
      if (!Runs.hasCheckpoint(folder)) {
        remove(folder);
      }
    }
    unmarkIfEmpty();
  }

  private List<Path> pointFolders() throws IOException {
    return (marked() ? entries() : List.<Path>of())
        .stream()
            .filter(folder -> String.valueOf(folder.getFileName()).matches("\\d{4}"))
            .filter(folder -> Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS))
            .toList();
  }

  private static void remove(Path point) throws IOException {
    Runs.deleteCheckpoints(point);
    // It stays if it holds anything else.
    point.toFile().delete();
  }

  private void unmarkIfEmpty() throws IOException {
    if (marked() && entries().size() == 1) {
      AtomicFile.delete(path.resolve(POINTS).resolve(MARK));
      AtomicFile.delete(path.resolve(POINTS));
    }
  }

  private List<Path> entries() throws IOException {
    try (Stream<Path> entries = Files.list(path.resolve(POINTS))) {
      return entries.toList();
    }
  }

  /** Makes the folder of the points, and marks it as a scan's. */
  public void markPoints() throws IOException {
    try {
      Files.createDirectories(path.resolve(POINTS));
    } catch (IOException e) {
      throw FileFault.of("make", path.resolve(POINTS), e);
    }
    AtomicFile.replace(path.resolve(POINTS).resolve(MARK), "");
  }

  /** Writes what is known when a scan starts or resumes. */
  public void begin(Scan scan) throws IOException {
    try (FileSequence files = new FileSequence()) {
      new Inventory(path).add(namesOf(scan), files);
      markPoints();
      for (Map.Entry<String, byte[]> table : scan.files().entrySet()) {
        files.replace(path.resolve(table.getKey()), Contents.of(table.getValue()));
      }
      files.replace(path.resolve(ResultsFolder.SCENARIO), Contents.of(scan.text()));
    }
  }

  public void writeResults(Scan scan, ResultsH5.Points series, String report) throws IOException {
    List<ScanAxis> axes = scan.axes().stream().map(ScanFolder::axis).toList();
    ResultsH5.replaceScan(path.resolve(ResultsFolder.RESULTS), scan.text(), axes, series);
    AtomicFile.replace(path.resolve(ResultsFolder.REPORT), report);
  }

  public void writeSummary(JsonObject summary) throws IOException {
    var gson =
        new GsonBuilder().serializeNulls().disableHtmlEscaping().setPrettyPrinting().create();
    AtomicFile.replace(path.resolve(ResultsFolder.SUMMARY), gson.toJson(summary) + "\n");
  }

  /** Empty unless the folder has a sound summary of a scan. */
  public Optional<JsonObject> summary() {
    try {
      String text = Files.readString(path.resolve(ResultsFolder.SUMMARY));
      return Optional.of(JsonParser.parseString(text).getAsJsonObject())
          .filter(json -> json.has("points") && json.has("scan"))
          .map(this::withCorrections);
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }

  /** What the summaries of that many points say of faults that have been corrected since. */
  public Stream<Warning> corrections(int points) {
    return IntStream.range(0, points)
        .mapToObj(i -> point(i).summaryIfSound())
        .flatMap(point -> point.stream().flatMap(found -> found.warnings().stream()))
        .filter(warning -> warning.topic().equals(Correction.TOPIC))
        .distinct();
  }

  private JsonObject withCorrections(JsonObject summary) {
    JsonArray topics = summary.getAsJsonArray("warning_topics");
    if (!topics.contains(new JsonPrimitive(Correction.TOPIC))) {
      corrections(summary.getAsJsonArray("points").size())
          .forEach(
              warning -> {
                topics.add(warning.topic());
                summary.getAsJsonArray("warnings").add(warning.message());
              });
    }
    return summary;
  }

  private boolean marked() {
    return Files.exists(path.resolve(POINTS).resolve(MARK));
  }

  private static Set<String> namesOf(Scan scan) {
    Set<String> names = new HashSet<>(FILES);
    names.addAll(scan.files().keySet());
    return names;
  }

  private static ScanAxis axis(Scan.Axis axis) {
    return axis.numbers()
        .<ScanAxis>map(numbers -> new ScanAxis.Numbers(axis.key(), numbers))
        .orElseGet(() -> new ScanAxis.Labels(axis.key(), axis.labels()));
  }
}
