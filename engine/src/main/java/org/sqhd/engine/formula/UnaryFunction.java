package org.sqhd.engine.formula;

/** The functions of one argument. All use StrictMath, and give NaN for NaN. */
public enum UnaryFunction {
  EXP,
  LOG,
  LN,
  LOG10,
  SQRT,
  SIN,
  COS,
  TAN,
  ASIN,
  ACOS,
  ATAN,
  SINH,
  COSH,
  TANH,
  SECH,
  ASINH,
  ACOSH,
  ATANH,
  ERF,
  ABS,
  SIGN,
  FLOOR,
  CEIL,
  STEP;

  /** Past this, 1 - erf(x) is below half the spacing of doubles. */
  private static final double ERF_SATURATES = 6;

  /** Past this, x² ± 1 is x² in doubles. */
  private static final double LARGE = 1e9;

  public double apply(double x) {
    return switch (this) {
      case EXP -> StrictMath.exp(x);
      case LOG, LN -> StrictMath.log(x);
      case LOG10 -> StrictMath.log10(x);
      case SQRT -> StrictMath.sqrt(x);
      case SIN -> StrictMath.sin(x);
      case COS -> StrictMath.cos(x);
      case TAN -> StrictMath.tan(x);
      case ASIN -> StrictMath.asin(x);
      case ACOS -> StrictMath.acos(x);
      case ATAN -> StrictMath.atan(x);
      case SINH -> StrictMath.sinh(x);
      case COSH -> StrictMath.cosh(x);
      case TANH -> StrictMath.tanh(x);
      case SECH -> 1 / StrictMath.cosh(x);
      case ASINH -> Math.copySign(asinh(Math.abs(x)), x);
      case ACOSH -> x < 1 ? Double.NaN : asinh(StrictMath.sqrt(x - 1) * StrictMath.sqrt(x + 1));
      case ATANH -> (StrictMath.log1p(x) - StrictMath.log1p(-x)) / 2;
      case ERF -> erf(x);
      case ABS -> Math.abs(x);
      case SIGN -> Math.signum(x);
      case FLOOR -> Math.floor(x);
      case CEIL -> Math.ceil(x);
      case STEP -> x >= 0 ? 1 : x < 0 ? 0 : Double.NaN;
    };
  }

  private static double asinh(double x) {
    return x > LARGE
        ? StrictMath.log(x) + StrictMath.log(2)
        : StrictMath.log1p(x + x * x / (1 + StrictMath.sqrt(1 + x * x)));
  }

  /**
   * erf x = (2/√π) exp(-x²) Σ 2ⁿ x^(2n+1)/(2n+1)!!, whose terms have one sign. Commons Numbers
   * calls Math.exp, which differs between processors.
   */
  private static double erf(double x) {
    if (!(Math.abs(x) < ERF_SATURATES)) {
      return Math.signum(x);
    }
    double square = x * x;
    double sum = 1;
    double term = 1;
    for (int n = 1; term > 1e-17 * sum; n++) {
      term *= 2 * square / (2 * n + 1);
      sum += term;
    }
    double value = 2 / StrictMath.sqrt(Math.PI) * StrictMath.exp(-square) * sum * x;
    return Math.max(-1, Math.min(1, value));
  }
}
