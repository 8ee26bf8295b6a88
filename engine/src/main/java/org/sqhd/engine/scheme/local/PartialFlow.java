package org.sqhd.engine.scheme.local;

import java.util.function.IntFunction;
import org.sqhd.engine.kernel.row.Value;

/** The flow of some terms of the equations, exact or of weak second order. */
interface PartialFlow {
  /** The noises that it takes. */
  default int channels() {
    return 0;
  }

  /** Advances the fields by Δt, with noises of unit variance by channel. */
  void apply(SiteFields fields, double dt, IntFunction<Value> noise);
}
