package org.sqhd.app.web;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sqhd.app.results.RunRecord;
import org.sqhd.app.results.Summary;
import org.sqhd.engine.result.Series;

/** Runs set beside the first of them: overlaid on a page, and as tables of their differences. */
public final class Comparison {
  private final List<RunRecord> runs;
  private final List<String> labels;
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Table> tables;

  /** The runs cannot be compared. The message says why, and is ready to print. */
  public static final class Mismatch extends Exception {
    private Mismatch(String message) {
      super(Table.printable(message));
    }
  }

  public static Comparison of(List<RunRecord> runs) throws Mismatch {
    if (runs.size() < 2) {
      throw new Mismatch("A comparison needs at least two results folders.");
    }
    return new Comparison(List.copyOf(runs));
  }

  private Comparison(List<RunRecord> runs) throws Mismatch {
    this.runs = runs;
    labels = labels(runs);
    for (int r = 0; r < runs.size(); r++) {
      inspect(r);
    }
    for (int r = 1; r < runs.size(); r++) {
      matchWithFirst(r);
    }
    tables = new ComparisonTables(runs, labels).all();
  }

  /** The overlay page, in one file that needs no network. */
  public String html() {
    JsonArray tableArray = new JsonArray();
    tables.forEach(table -> tableArray.add(table.toJson()));
    JsonArray noteArray = new JsonArray();
    notes.forEach(noteArray::add);
    JsonObject data = PageData.of("comparison", runs, labels, Detail.FILE);
    data.add("tables", tableArray);
    data.add("notes", noteArray);
    return Page.html(data);
  }

  /** The tables and notes for a terminal, ending in a line break. */
  public String table() {
    StringBuilder text = new StringBuilder();
    tables.forEach(table -> text.append(text.isEmpty() ? "" : "\n").append(table.toText()));
    text.append(notes.isEmpty() ? "" : "\n");
    notes.forEach(note -> text.append("Note: ").append(Table.printable(note)).append('\n'));
    return text.toString();
  }

  /** The shortest description that tells all the runs apart. */
  private static List<String> labels(List<RunRecord> runs) {
    Function<RunRecord, String> method = run -> run.summary().method().key();
    Function<RunRecord, String> both = run -> run.name() + " (" + method.apply(run) + ")";
    for (Function<RunRecord, String> label : List.of(method, RunRecord::name, both)) {
      if (runs.stream().map(label).distinct().count() == runs.size()) {
        return runs.stream().map(label).toList();
      }
    }
    return IntStream.range(0, runs.size())
        .mapToObj(r -> method.apply(runs.get(r)) + " #" + (r + 1))
        .toList();
  }

  private void inspect(int r) throws Mismatch {
    Summary summary = runs.get(r).summary();
    if (runs.get(r).results().series().stream().allMatch(series -> series.frames().isEmpty())) {
      throw new Mismatch(
          labels.get(r)
              + " has no results to compare: "
              + (summary.breakdownTime().isPresent()
                  ? "it broke down before any were kept. Leave it out."
                  : "its status is " + summary.status().key() + ". Resume it, or leave it out."));
    }
    if (summary.breakdownTime().isPresent()) {
      notes.add(
          labels.get(r)
              + " broke down at t = "
              + Figures.of(summary.breakdownTime().getAsDouble(), 4)
              + "; it is compared only before then.");
    }
  }

  private void matchWithFirst(int r) throws Mismatch {
    String pair = labels.get(0) + " and " + labels.get(r);
    List<String> missing = new ArrayList<>();
    List<String> withoutBars = new ArrayList<>();
    Optional<String> otherTimes = Optional.empty();
    boolean shareTimes = false;
    for (Series first : runs.get(0).results().series()) {
      Optional<Series> found = runs.get(r).results().find(first.name());
      if (found.isEmpty()) {
        missing.add(first.name());
        continue;
      }
      Series second = found.get();
      if (!Overlap.sameGrid(first, second)) {
        throw new Mismatch(
            pair
                + " are on different grids: "
                + contrast(r, Overlap.describeGrid(first), Overlap.describeGrid(second))
                + ". Rerun one with the other's grid.points, grid.length and grid.boundary.");
      }
      List<Overlap.Pair> shared = Overlap.pairs(first, second);
      if (shared.size() < Math.min(first.frames().size(), second.frames().size())) {
        otherTimes =
            otherTimes.or(
                () ->
                    Optional.of(
                        contrast(r, Overlap.describeTimes(first), Overlap.describeTimes(second))));
      }
      shareTimes |= shared.stream().anyMatch(frames -> frames.first().time() > 0);
      if (!shared.isEmpty()
          && !Difference.hasErrorBars(first)
          && !Difference.hasErrorBars(second)) {
        withoutBars.add(first.name());
      }
    }
    if (missing.size() == runs.get(0).results().series().size()) {
      throw new Mismatch(
          pair
              + " have no observable in common: "
              + contrast(r, names(0), names(r))
              + ". Rerun one with the other's observables.");
    }
    if (otherTimes.isPresent() && !shareTimes) {
      throw new Mismatch(
          pair
              + " share no time after t = 0: "
              + otherTimes.get()
              + ". Rerun one with the other's time.end and time.samples.");
    }
    otherTimes.ifPresent(times -> notes.add(times + "; only the times they share are compared."));
    if (!missing.isEmpty()) {
      notes.add(labels.get(r) + " has no " + String.join(", ", missing) + ".");
    }
    if (!withoutBars.isEmpty()) {
      notes.add(pair + " have no error bars in " + String.join(", ", withoutBars) + ", so no z.");
    }
    Summary a = runs.get(0).summary();
    Summary b = runs.get(r).summary();
    if (a.method().sampled() && b.method().sampled() && a.seed() == b.seed()) {
      notes.add(
          "Runs with one seed can share their noise, which makes z too small: give each its own"
              + " ensemble.seed for an independent test.");
    }
  }

  private String contrast(int r, String first, String other) {
    return labels.get(0) + " has " + first + ", but " + labels.get(r) + " has " + other;
  }

  private String names(int r) {
    return String.join(", ", runs.get(r).results().series().stream().map(Series::name).toList());
  }
}
