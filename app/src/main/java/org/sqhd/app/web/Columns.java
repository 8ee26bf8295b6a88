package org.sqhd.app.web;

import java.util.ArrayList;
import java.util.List;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Coordinate;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Series;

/** What a camera sees of a 3D density: its integral along an axis. */
final class Columns {
  private Columns() {}

  static boolean suit(Series series) {
    return series.is(Quantity.DENSITY)
        && series.axes().size() == 3
        && series.axes().stream().allMatch(axis -> axis.values().length > 1);
  }

  /** It has no errors, as the covariances of the sites are not kept. */
  static Series along(Series density, int axis) {
    List<Coordinate> axes = new ArrayList<>(density.axes());
    double[] positions = axes.remove(axis).values();
    int points = positions.length;
    double spacing = (positions[points - 1] - positions[0]) / (points - 1);
    int stride =
        axes.stream().skip(axis).mapToInt(a -> a.values().length).reduce(1, (a, b) -> a * b);
    List<Frame> frames = new ArrayList<>();
    for (Frame frame : density.frames()) {
      double[] values = frame.real().value();
      double[] columns = new double[values.length / points];
      for (int site = 0; site < values.length; site++) {
        columns[site / (stride * points) * stride + site % stride] += spacing * values[site];
      }
      frames.add(Frame.of(frame.time(), List.of(Estimate.exact(columns))));
    }
    return new Series(density.name(), density.observable(), axes, frames);
  }
}
