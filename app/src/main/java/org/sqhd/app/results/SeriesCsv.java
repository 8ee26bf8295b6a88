package org.sqhd.app.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.sqhd.engine.result.Coordinate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Series;

/** A series as a table with a row for each time and site. */
final class SeriesCsv {
  /** About what a spreadsheet opens. */
  static final long MAX_ROWS = 1_000_000;

  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  private SeriesCsv() {}

  static String fileName(Series series) {
    return series.name() + ".csv";
  }

  /** Whether the series gets a table, if it has or will have that many frames. */
  static boolean suits(Series series, int frames) {
    return !series.matrix()
        && !series.frames().isEmpty()
        && (series.axes().isEmpty()
            || (long) frames * series.frames().outlines().get(0).entries() <= MAX_ROWS);
  }

  static void write(Series series, Path file) throws IOException {
    List<Column> columns = Column.of(series);
    String[][] positions =
        series.axes().stream()
            .map(axis -> Arrays.stream(axis.values()).mapToObj(SeriesCsv::text))
            .map(texts -> texts.toArray(String[]::new))
            .toArray(String[][]::new);
    try (CSVPrinter out = FORMAT.print(Files.newBufferedWriter(file))) {
      out.print("t");
      for (Coordinate axis : series.axes()) {
        out.print(axis.name());
      }
      out.printRecord(columns.stream().map(Column::key).toList());
      for (Frame frame : series.frames()) {
        double[][] numbers = columns.stream().map(c -> c.in(frame)).toArray(double[][]::new);
        writeRows(out, text(frame.time()), positions, numbers);
      }
    }
  }

  private static void writeRows(
      CSVPrinter out, String time, String[][] positions, double[][] numbers) throws IOException {
    int sites = numbers[0].length;
    for (int site = 0; site < sites; site++) {
      out.print(time);
      int stride = sites;
      for (String[] axis : positions) {
        stride /= axis.length;
        out.print(axis[site / stride % axis.length]);
      }
      for (double[] column : numbers) {
        out.print(text(column[site]));
      }
      out.println();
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
