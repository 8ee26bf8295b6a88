package org.sqhd.config.table;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;

/** Columns of values, one for each site of a lattice. */
public final class Table {
  private final Lattice lattice;
  private final Map<Column, double[]> columns;

  Table(Lattice lattice, Map<Column, double[]> columns) {
    this.lattice = lattice;
    this.columns = columns;
  }

  /** A column as the function whose value at a point is that of the nearest site. */
  public Optional<Profile> profile(Column column) {
    return Optional.ofNullable(columns.get(column))
        .map(values -> (x, y, z) -> values[offset(0, x) + offset(1, y) + offset(2, z)]);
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

  private int offset(int axis, double position) {
    return axis < lattice.dimensions()
        ? nearest(lattice.axis(axis), position) * lattice.stride(axis)
        : 0;
  }
}
