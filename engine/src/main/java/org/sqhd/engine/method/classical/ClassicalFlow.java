package org.sqhd.engine.method.classical;

import java.util.OptionalDouble;
import org.sqhd.engine.observable.TrajectoryView;

/** A single deterministic trajectory. */
interface ClassicalFlow {
  /** Takes the next step. Returns the time of the breakdown if the step runs into one. */
  OptionalDouble advance();

  /** The state at a sample that has just been reached. */
  TrajectoryView read(int sample);
}
