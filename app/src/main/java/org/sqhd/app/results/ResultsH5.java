package org.sqhd.app.results;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.result.Coordinate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;

/** The layout of {@code results.h5}. Lists of names are attributes, joined by spaces. */
final class ResultsH5 {
  /** Rises only when an entry changes its meaning or goes. */
  static final int FORMAT = 1;

  private static final String TIME = "t";
  private static final String CONVERGENCE = "convergence";

  private ResultsH5() {}

  static void write(RunRecord run, Path file) throws IOException {
    try (WritableHdfFile root = HdfFile.write(file)) {
      List<Series> series =
          run.results().series().stream().filter(s -> !s.frames().isEmpty()).toList();
      root.putAttribute("format_version", FORMAT);
      root.putAttribute("method", run.summary().method().key());
      root.putAttribute("seed", run.summary().seed());
      root.putAttribute("trajectories", run.summary().trajectories());
      root.putAttribute("series", join(series.stream().map(Series::name)));
      root.putDataset("scenario", run.scenario());
      series.forEach(s -> writeSeries(s, root.putGroup(s.name())));
      writeHistory(run.history(), root);
    } catch (HdfException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getMessage(), e);
    }
  }

  /** The record of the run that has this file and that summary. */
  static RunRecord read(Path file, Summary summary) throws IOException {
    if (!Files.exists(file)) {
      throw new NoSuchFileException(file.toString());
    }
    try (HdfFile root = new HdfFile(file)) {
      if ((Integer) root.getAttribute("format_version").getData() > FORMAT) {
        throw new IOException("it was written by a newer sqhd; upgrade to read it");
      }
      List<Series> series =
          names(root, "series").map(name -> readSeries((Group) root.getChild(name))).toList();
      return new RunRecord(
          summary.name(),
          (String) root.getDatasetByPath("scenario").getData(),
          summary,
          new Results(series, summary.warnings(), summary.diagnostics()),
          root.getChild(CONVERGENCE) instanceof Dataset table ? readHistory(table) : List.of());
    } catch (RuntimeException e) {
      throw new IOException("it is damaged; 'sqhd resume' on its folder writes it again", e);
    }
  }

  private static void writeSeries(Series series, WritableGroup group) {
    Stream<String> axes = series.axes().stream().map(Coordinate::name);
    group.putAttribute("observable", series.observable().key());
    group.putAttribute("axes", join(Stream.concat(Stream.of(TIME), axes)));
    group.putDataset(TIME, series.frames().stream().mapToDouble(Frame::time).toArray());
    series.axes().forEach(axis -> group.putDataset(axis.name(), axis.values()));
    int[] shape = series.axes().stream().mapToInt(axis -> axis.values().length).toArray();
    for (Column column : Column.of(series)) {
      group.putDataset(
          column.key(),
          shape.length == 0
              ? series.frames().stream().mapToDouble(frame -> column.in(frame)[0]).toArray()
              : stack(series.frames().stream().map(f -> nest(column.in(f), shape, 0, 0)).toList()));
    }
  }

  /** jHDF takes a dataset's shape from arrays within arrays. */
  private static Object nest(double[] values, int[] shape, int axis, int row) {
    int length = shape[axis];
    if (axis == shape.length - 1) {
      return axis == 0 ? values : Arrays.copyOfRange(values, row * length, (row + 1) * length);
    }
    List<Object> parts = new ArrayList<>();
    for (int i = 0; i < length; i++) {
      parts.add(nest(values, shape, axis + 1, row * length + i));
    }
    return stack(parts);
  }

  private static Object[] stack(List<Object> parts) {
    return parts.toArray((Object[]) Array.newInstance(parts.get(0).getClass(), parts.size()));
  }

  private static Series readSeries(Group group) {
    double[] times = numbers(group, TIME).orElseThrow();
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    for (Column column : Column.values()) {
      numbers(group, column.key()).ifPresent(all -> columns.put(column, all));
    }
    List<Coordinate> axes =
        names(group, "axes")
            .skip(1)
            .map(name -> new Coordinate(name, numbers(group, name).orElseThrow()))
            .toList();
    int size = axes.stream().mapToInt(axis -> axis.values().length).reduce(1, Math::multiplyExact);
    if (columns.values().stream().anyMatch(all -> all.length != (long) size * times.length)) {
      throw new IllegalStateException("a dataset does not match its axes");
    }
    List<Frame> frames = new ArrayList<>();
    for (int i = 0; i < times.length; i++) {
      int start = i * size;
      frames.add(
          Column.frame(
              times[i],
              column ->
                  Optional.ofNullable(columns.get(column))
                      .map(all -> Arrays.copyOfRange(all, start, start + size))));
    }
    String observable = (String) group.getAttribute("observable").getData();
    return new Series(
        group.getName(), SummaryJson.constant(Observable.class, observable), axes, frames);
  }

  private static void writeHistory(List<ConvergencePoint> history, WritableGroup root) {
    if (history.isEmpty()) {
      return;
    }
    List<Observable> observables =
        history.stream().flatMap(p -> p.errors().keySet().stream()).distinct().sorted().toList();
    double[][] table = new double[history.size()][1 + observables.size()];
    for (int row = 0; row < table.length; row++) {
      table[row][0] = (double) history.get(row).trajectories();
      for (int i = 0; i < observables.size(); i++) {
        table[row][1 + i] = history.get(row).errors().getOrDefault(observables.get(i), Double.NaN);
      }
    }
    Stream<String> keys = observables.stream().map(Observable::key);
    root.putDataset(CONVERGENCE, table)
        .putAttribute("columns", join(Stream.concat(Stream.of("trajectories"), keys)));
  }

  private static List<ConvergencePoint> readHistory(Dataset table) {
    List<String> columns = names(table, "columns").toList();
    List<ConvergencePoint> history = new ArrayList<>();
    for (double[] row : (double[][]) table.getData()) {
      Map<Observable, Double> errors = new EnumMap<>(Observable.class);
      for (int i = 1; i < row.length; i++) {
        if (!Double.isNaN(row[i])) {
          errors.put(SummaryJson.constant(Observable.class, columns.get(i)), row[i]);
        }
      }
      history.add(new ConvergencePoint((long) row[0], errors));
    }
    return history;
  }

  private static Optional<double[]> numbers(Group group, String name) {
    return group.getChildren().get(name) instanceof Dataset dataset
        ? Optional.of((double[]) dataset.getDataFlat())
        : Optional.empty();
  }

  private static String join(Stream<String> names) {
    return String.join(" ", names.toList());
  }

  private static Stream<String> names(Node node, String attribute) {
    String joined = (String) node.getAttribute(attribute).getData();
    return Arrays.stream(joined.split(" ", -1)).filter(name -> !name.isEmpty());
  }
}
