package org.sqhd.engine.testing;

import java.util.function.DoubleUnaryOperator;
import org.sqhd.engine.formula.Formula;

/** Lambdas as formulas that depend on time. */
public final class Drives {
  private Drives() {}

  public static Formula of(Formula.External.Values values) {
    return new Formula.External("f", values, true, true);
  }

  public static Formula ofTime(DoubleUnaryOperator function) {
    return new Formula.External("f", (x, y, z, t) -> function.applyAsDouble(t), false, true);
  }
}
