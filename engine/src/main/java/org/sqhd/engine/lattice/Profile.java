package org.sqhd.engine.lattice;

/** A function of position. Coordinates that the lattice lacks are 0. */
@FunctionalInterface
public interface Profile {
  Profile ZERO = (x, y, z) -> 0;

  double at(double x, double y, double z);

  /** Gives the values on one line after another. Not for use by two threads at once. */
  @FunctionalInterface
  interface Lines {
    /** Writes those of the line through a point, whose coordinate along the line it may change. */
    void fill(double[] point, double[] values, int start);
  }

  /** For lines along an axis, with sites at these positions. The later axes stay at 0. */
  default Lines along(int axis, double[] positions) {
    return (point, values, start) -> {
      for (int i = 0; i < positions.length; i++) {
        point[axis] = positions[i];
        values[start + i] = at(point[0], point[1], point[2]);
      }
    };
  }
}
