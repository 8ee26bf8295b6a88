package org.sqhd.config.table;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;

/** Columns of values, one for each site of a lattice. */
public final class Table {
  private final Lattice lattice;
  private final Map<Column, double[]> columns;
  private final Optional<String> note;

  Table(Lattice lattice, Map<Column, double[]> columns) {
    this(lattice, columns, Optional.empty());
  }

  private Table(Lattice lattice, Map<Column, double[]> columns, Optional<String> note) {
    this.lattice = lattice;
    this.columns = columns;
    this.note = note;
  }

  /** From columns that are row-major over the points of each axis; empty unless they cover it. */
  static Optional<Table> onGrid(
      Lattice lattice, List<double[]> points, Map<Column, double[]> given) {
    if (IntStream.range(0, points.size())
        .allMatch(a -> Arrays.equals(points.get(a), lattice.axis(a).positions()))) {
      return Optional.of(new Table(lattice, new EnumMap<>(given)));
    }
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    for (Map.Entry<Column, double[]> column : given.entrySet()) {
      Interpolant curve = new Interpolant(column.getKey(), column.getValue(), points, lattice);
      if (!curve.covers(lattice)) {
        return Optional.empty();
      }
      columns.put(column.getKey(), lattice.sample(curve));
    }
    String note =
        "is on another grid, and was interpolated from its "
            + size(points.stream().mapToInt(axis -> axis.length))
            + " points to the scenario's "
            + size(lattice.axes().stream().mapToInt(Axis::points));
    return Optional.of(new Table(lattice, columns, Optional.of(note)));
  }

  private static String size(IntStream points) {
    return points.mapToObj(Integer::toString).collect(Collectors.joining(" x "));
  }

  /** What the user should know of how it was read. It follows the table's name. */
  public Optional<String> note() {
    return note;
  }

  /** A column as a function, which has the table's values at the sites and is smooth between. */
  public Optional<Profile> profile(Column column) {
    List<double[]> sites = lattice.axes().stream().map(Axis::positions).toList();
    return Optional.ofNullable(columns.get(column))
        .map(values -> profile(values, new Interpolant(column, values, sites, lattice)));
  }

  private Profile profile(double[] values, Profile between) {
    return (x, y, z) -> {
      int site = 0;
      for (int a = 0; a < lattice.dimensions(); a++) {
        Axis axis = lattice.axis(a);
        double position = a == 0 ? x : a == 1 ? y : z;
        int index = nearest(axis, position);
        if (Math.abs(position - axis.position(index)) > 1e-9 * axis.spacing()) {
          return between.at(x, y, z);
        }
        site = site * axis.points() + index;
      }
      return values[site];
    };
  }

  /** The values, column by column: equal for tables that differ only in how they were saved. */
  public byte[] bits() {
    ByteBuffer bits = ByteBuffer.allocate(Double.BYTES * lattice.sites() * columns.size());
    for (double[] values : columns.values()) {
      for (double value : values) {
        bits.putDouble(value);
      }
    }
    return bits.array();
  }

  /** The index of the site nearest to a coordinate. */
  static int nearest(Axis axis, double position) {
    long index = Math.round((position - axis.position(0)) / axis.spacing());
    return (int) Math.max(0, Math.min(axis.points() - 1, index));
  }
}
