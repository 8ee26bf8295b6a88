package org.sqhd.engine.method.classical;

import java.util.OptionalDouble;
import org.sqhd.engine.observable.Reading;

/** A single deterministic trajectory. */
interface ClassicalFlow {
  /** Takes the next step. Returns the time of the breakdown if the step runs into one. */
  OptionalDouble advance();

  /** The state at a sample that has just been reached. */
  Reading read(int sample);
}
