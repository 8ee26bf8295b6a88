package org.sqhd.engine.formula;

import java.util.List;

/** The operators, and the functions of two arguments. */
public enum BinaryFunction {
  PLUS,
  MINUS,
  TIMES,
  OVER,
  POWER,
  ATAN2,
  MOD,
  MIN,
  MAX;

  /** Those that are called by name. */
  public static final List<BinaryFunction> NAMED = List.of(ATAN2, MOD, MIN, MAX);

  public double apply(double a, double b) {
    return switch (this) {
      case PLUS -> a + b;
      case MINUS -> a - b;
      case TIMES -> a * b;
      case OVER -> a / b;
      case POWER -> b == 2 ? a * a : StrictMath.pow(a, b);
      case ATAN2 -> StrictMath.atan2(a, b);
      case MOD -> a - b * Math.floor(a / b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
    };
  }
}
