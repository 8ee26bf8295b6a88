package org.sqhd.engine.problem;

import java.util.function.DoubleUnaryOperator;

/** The contact coupling g(t). */
public sealed interface Coupling {
  double at(double t);

  /** A coupling that does not change. */
  record Constant(double value) implements Coupling {
    @Override
    public double at(double t) {
      return value;
    }
  }

  /** A coupling that depends on time. */
  record Driven(DoubleUnaryOperator function) implements Coupling {
    @Override
    public double at(double t) {
      return function.applyAsDouble(t);
    }
  }
}
