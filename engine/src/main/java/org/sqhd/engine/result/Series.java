package org.sqhd.engine.result;

import java.util.List;
import org.sqhd.engine.problem.Observable;

/**
 * An observable over time.
 *
 * @param name the observable's key; in 2D and 3D a vector has a series a component: current-x
 * @param axes empty for a scalar
 * @param frames in time order; empty for a matrix whose sample was not reached
 */
public record Series(
    String name, Observable observable, List<Coordinate> axes, List<Frame> frames) {

  public double largestError() {
    return frames.stream().mapToDouble(Frame::largestError).max().orElse(0);
  }
}
