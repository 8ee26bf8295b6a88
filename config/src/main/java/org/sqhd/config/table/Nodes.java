package org.sqhd.config.table;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;

/**
 * The points along one axis at which a table has values, continued round a ring or up to the walls.
 *
 * @param positions rising
 * @param rows the table's index at each position; at a wall, -1 less that of its neighbour
 */
record Nodes(double[] positions, int[] rows) {
  /** How far from its place a coordinate may be, in spacings: room for rounded digits. */
  static final double TOLERANCE = 0.05;

  /** The nodes on each side of a point that its value is made from. */
  private static final int REACH = 3;

  /** With {@code vanishes}, a table that ends one step from a wall is 0 there. */
  static Nodes of(double[] points, Axis axis, boolean vanishes) {
    int count = points.length;
    double step = count > 1 ? (points[count - 1] - points[0]) / (count - 1) : axis.length();
    double gap = axis.length() - (points[count - 1] - points[0]);
    if (axis.boundary() == Boundary.PERIODIC && Math.abs(gap - step) <= TOLERANCE * step) {
      int first = -REACH - count;
      int[] range = IntStream.range(first, count - first).toArray();
      return new Nodes(
          Arrays.stream(range)
              .mapToDouble(
                  i -> points[Math.floorMod(i, count)] + Math.floorDiv(i, count) * axis.length())
              .toArray(),
          Arrays.stream(range).map(i -> Math.floorMod(i, count)).toArray());
    }
    double wall = axis.length() / 2;
    if (vanishes
        && axis.boundary() == Boundary.WALLS
        && Math.abs(gap - 2 * step) <= TOLERANCE * step
        && Math.abs(points[0] - step + wall) <= TOLERANCE * step) {
      int[] range = IntStream.rangeClosed(-1, count).toArray();
      return new Nodes(
          Arrays.stream(range)
              .mapToDouble(i -> i < 0 ? -wall : i == count ? wall : points[i])
              .toArray(),
          Arrays.stream(range).map(i -> i == count ? -count : i).toArray());
    }
    return new Nodes(points, IntStream.range(0, count).toArray());
  }

  boolean covers(Axis axis) {
    double room = TOLERANCE * axis.spacing();
    return positions[0] <= axis.position(0) + room
        && positions[positions.length - 1] >= axis.position(axis.points() - 1) - room;
  }

  /**
   * Lagrange's weights for a point.
   *
   * @param left the place in {@code rows} of the node at or before the point
   */
  record Stencil(int[] rows, double[] weights, int left) {}

  /** Beyond the ends, the value is that at the end. */
  Stencil at(double x) {
    int found = Arrays.binarySearch(positions, x + 0.0);
    int left = found >= 0 ? found : -found - 2;
    if (found >= 0 || left < 0 || left == positions.length - 1) {
      return new Stencil(new int[] {rows[Math.max(0, left)]}, new double[] {1}, 0);
    }
    int size = Math.min(2 * REACH, positions.length);
    int first = Math.max(0, Math.min(left + 1 - REACH, positions.length - size));
    double[] weights = new double[size];
    for (int i = 0; i < size; i++) {
      weights[i] = 1;
      for (int j = 0; j < size; j++) {
        if (j != i) {
          weights[i] *= (x - positions[first + j]) / (positions[first + i] - positions[first + j]);
        }
      }
    }
    return new Stencil(Arrays.copyOfRange(rows, first, first + size), weights, left - first);
  }
}
