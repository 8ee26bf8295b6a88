package org.sqhd.app.results;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.sqhd.engine.result.Coordinate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Series;

/** A series as a table with a row for each time and site. Nothing in it needs quoting. */
final class SeriesCsv {
  /** About what a spreadsheet opens. */
  static final long MAX_ROWS = 1_000_000;

  private SeriesCsv() {}

  static String fileName(Series series) {
    return series.name() + ".csv";
  }

  /** Whether the series gets a table, if it has or will have that many frames. */
  static boolean suits(Series series, int frames) {
    return !series.observable().matrix()
        && !series.frames().isEmpty()
        && (series.axes().isEmpty()
            || (long) frames * series.frames().get(0).real().value().length <= MAX_ROWS);
  }

  static void write(Series series, Path file) throws IOException {
    List<Column> columns = Column.of(series);
    String[][] positions =
        series.axes().stream()
            .map(axis -> Arrays.stream(axis.values()).mapToObj(SeriesCsv::text))
            .map(texts -> texts.toArray(String[]::new))
            .toArray(String[][]::new);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.append('t');
      for (Coordinate axis : series.axes()) {
        out.append(',').append(axis.name());
      }
      for (Column column : columns) {
        out.append(',').append(column.key());
      }
      out.append('\n');
      for (Frame frame : series.frames()) {
        double[][] numbers = columns.stream().map(c -> c.in(frame)).toArray(double[][]::new);
        writeRows(out, text(frame.time()), positions, numbers);
      }
    }
  }

  private static void writeRows(Writer out, String time, String[][] positions, double[][] numbers)
      throws IOException {
    int sites = numbers[0].length;
    StringBuilder row = new StringBuilder();
    for (int site = 0; site < sites; site++) {
      row.setLength(0);
      row.append(time);
      int stride = sites;
      for (String[] axis : positions) {
        stride /= axis.length;
        row.append(',').append(axis[site / stride % axis.length]);
      }
      for (double[] column : numbers) {
        row.append(',').append(text(column[site]));
      }
      out.append(row.append('\n'));
    }
  }

  /** Reads back as the same double, in any locale; NumPy, pandas and MATLAB know NaN and Inf. */
  private static String text(double value) {
    if (Double.isInfinite(value)) {
      return value > 0 ? "Inf" : "-Inf";
    }
    return Double.toString(value);
  }
}
