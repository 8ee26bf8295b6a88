package org.sqhd.config.table;

import static org.sqhd.config.text.Typography.number;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sqhd.config.text.Decoding;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Lattice;

/**
 * Reads a table with one row for each site, in any order. CSV libraries need to be told the
 * separator, the header's line and the decimal mark, and finding those is most of this package.
 */
public final class TableReader {
  /** How far from a site a coordinate may be, in spacings: room for rounded digits. */
  private static final double TOLERANCE = 0.05;

  private static final int MOST_FAULTS = 5;
  private static final int MOST_TITLE_LINES = 1000;
  private static final int LONGEST_LINE = 10_000;
  private static final List<Column> COORDINATES = List.of(Column.X, Column.Y, Column.Z);

  private final Lattice lattice;
  private final Iterator<String> lines;
  private final Map<Column, double[]> values = new EnumMap<>(Column.class);
  private final List<TableFault> faults = new ArrayList<>();
  private int lineNumber;

  private TableReader(Lattice lattice, String text) {
    this.lattice = lattice;
    this.lines = text.lines().iterator();
  }

  /**
   * The table, or nothing after reporting its first few faults.
   *
   * @param columns the value that the table must hold, then those that it may
   */
  public static Optional<Table> read(
      byte[] bytes, Lattice lattice, List<Column> columns, Consumer<TableFault> report) {
    Optional<String> text = Decoding.decode(bytes);
    if (text.isEmpty()) {
      report.accept(new TableFault(0, "is not text; save it as CSV, or with numpy.savetxt"));
      return Optional.empty();
    }
    TableReader reader = new TableReader(lattice, text.get());
    try {
      reader.read(columns, text.get().lines().count());
    } catch (TableFault fault) {
      reader.faults.add(fault);
    }
    reader.faults.forEach(report);
    return Optional.of(new Table(lattice, reader.values)).filter(table -> reader.faults.isEmpty());
  }

  private void read(List<Column> columns, long lineCount) throws TableFault {
    List<Column> required = new ArrayList<>(COORDINATES.subList(0, lattice.dimensions()));
    required.add(columns.get(0));
    List<Line> above = new ArrayList<>();
    Optional<Line> line = next();
    while (line.isPresent() && !Layout.startsData(above, line.get())) {
      above.add(line.get());
      line = above.size() < MOST_TITLE_LINES ? next() : Optional.empty();
    }
    if (line.isEmpty()) {
      throw new TableFault(
          0, "has no rows of numbers; give each site a row with its position and its value");
    }
    Layout layout = Layout.of(above, line.get(), required, columns.subList(1, columns.size()));
    // Nothing of the lattice's size is allocated for a table that is far too short.
    if (2 * lineCount < lattice.sites()) {
      throw mismatch(0, "it has " + lineCount + " lines for " + lattice.sites() + " sites", 0);
    }
    columns.stream()
        .filter(layout.cells()::containsKey)
        .forEach(column -> values.put(column, new double[lattice.sites()]));
    readRows(layout, line.get());
  }

  private void readRows(Layout layout, Line first) throws TableFault {
    Numbers numbers = new Numbers(layout.separator());
    int[] lineOfSite = new int[lattice.sites()];
    Optional<Line> line = Optional.of(first);
    for (; line.isPresent() && faults.size() < MOST_FAULTS; line = next()) {
      if (line.get().comment()) {
        continue;
      }
      Map<Column, Double> row;
      try {
        row = row(layout, numbers, line.get());
      } catch (TableFault fault) {
        faults.add(fault);
        continue;
      }
      int site = site(row);
      if (lineOfSite[site] > 0) {
        throw new TableFault(
            lineNumber,
            where(site) + " is given twice, first on line " + lineOfSite[site] + "; keep one");
      }
      lineOfSite[site] = lineNumber;
      values.forEach((column, array) -> array[site] = row.getOrDefault(column, 0.0));
    }
    numbers.checkMarks();
    int[] missing = IntStream.range(0, lattice.sites()).filter(s -> lineOfSite[s] == 0).toArray();
    if (faults.isEmpty() && missing.length > 0) {
      String count = missing.length + " of " + lattice.sites() + " sites have no row";
      throw mismatch(0, count + ", the first at " + where(missing[0]), 0);
    }
  }

  private Map<Column, Double> row(Layout layout, Numbers numbers, Line line) throws TableFault {
    List<String> cells = layout.separator().split(line.text());
    if (cells.size() > layout.width()) {
      String fix =
          layout.separator() == Separator.COMMA
              ? "with commas between cells, numbers take a decimal point"
              : "give every column a name and every row the same cells";
      throw new TableFault(
          lineNumber, "has " + cells.size() + " cells for " + layout.width() + " columns; " + fix);
    }
    if (cells.size() < layout.width() && layout.separator() == Separator.SPACES) {
      throw new TableFault(
          lineNumber, "has " + cells.size() + " of " + layout.width() + " cells; fill in the rest");
    }
    Map<Column, Double> row = new EnumMap<>(Column.class);
    for (Map.Entry<Column, Integer> cell : layout.cells().entrySet()) {
      String text = cell.getValue() < cells.size() ? cells.get(cell.getValue()) : "";
      double value = numbers.read(text, cell.getKey(), lineNumber);
      if (cell.getKey() == Column.DENSITY && value < 0) {
        throw new TableFault(
            lineNumber, "the density " + number(value) + " is negative; it must be 0 or more");
      }
      row.put(cell.getKey(), value);
    }
    return row;
  }

  private int site(Map<Column, Double> row) throws TableFault {
    int site = 0;
    for (int a = 0; a < lattice.dimensions(); a++) {
      Axis axis = lattice.axis(a);
      Double given = row.get(COORDINATES.get(a).index());
      if (given != null && (given != Math.rint(given) || given < 0 || given >= axis.points())) {
        throw mismatch(lineNumber, "i" + name(a) + " = " + number(given) + " is not a site", a);
      }
      double position =
          given == null
              ? row.getOrDefault(COORDINATES.get(a), 0.0)
              : axis.position(given.intValue());
      int index = Table.nearest(axis, position);
      if (Math.abs(position - axis.position(index)) > TOLERANCE * axis.spacing()) {
        throw mismatch(lineNumber, name(a) + " = " + number(position) + " is not a site", a);
      }
      site += index * lattice.stride(a);
    }
    return site;
  }

  private TableFault mismatch(int line, String fault, int a) {
    Axis axis = lattice.axis(a);
    return new TableFault(
        line,
        "the table does not match the grid: "
            + fault
            + "; the grid's "
            + name(a)
            + " has "
            + axis.points()
            + " points from "
            + number(axis.position(0))
            + " to "
            + number(axis.position(axis.points() - 1))
            + " in steps of "
            + number(axis.spacing())
            + ", so sample the table there or change the grid");
  }

  private String where(int site) {
    return String.join(
        ", ",
        IntStream.range(0, lattice.dimensions())
            .mapToObj(a -> name(a) + " = " + number(lattice.position(site, a)))
            .toList());
  }

  private static String name(int axis) {
    return COORDINATES.get(axis).label();
  }

  /** The next line that is not blank. */
  private Optional<Line> next() throws TableFault {
    while (lines.hasNext()) {
      String text = lines.next();
      lineNumber++;
      if (text.length() > LONGEST_LINE) {
        throw new TableFault(
            lineNumber, "is over " + LONGEST_LINE + " characters long; give each site its own row");
      }
      Line line = Line.of(lineNumber, text);
      if (!line.blank()) {
        return Optional.of(line);
      }
    }
    return Optional.empty();
  }
}
