package org.sqhd.engine.result;

import java.util.List;
import java.util.Optional;
import org.sqhd.engine.problem.Quantity;

/**
 * An observable over time.
 *
 * @param name the observable's key; in 2D and 3D a vector has a series for each axis: current-x
 * @param observable its key
 * @param axes empty for a scalar
 * @param frames in time order; empty for a matrix whose sample was not reached
 */
public record Series(String name, String observable, List<Coordinate> axes, Frames frames) {
  public Series(String name, String observable, List<Coordinate> axes, List<Frame> frames) {
    this(name, observable, axes, Frames.of(frames));
  }

  /** Empty for a user's measure. */
  public Optional<Quantity> quantity() {
    return Quantity.inKey(observable);
  }

  public boolean is(Quantity quantity) {
    return quantity().equals(Optional.of(quantity));
  }

  /** Whether it is normalised to 1 in a coherent state. */
  public boolean correlation() {
    return quantity().filter(Quantity::correlation).isPresent();
  }

  /** Whether it has a value for every pair of sites. */
  public boolean matrix() {
    return quantity().filter(Quantity::matrix).isPresent();
  }

  public double largestError() {
    return frames.outlines().stream().mapToDouble(Frames.Outline::largestError).max().orElse(0);
  }
}
