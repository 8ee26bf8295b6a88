package org.sqhd.config.formula;

import org.sqhd.config.text.Typography;

/** The sums and expectation values of a measure. */
public enum MeasureFunction {
  MEAN,
  SUM,
  SUM_K,
  VARIANCE,
  COVARIANCE;

  /** The name in formulas. */
  public String word() {
    return Typography.fold(name());
  }

  int arity() {
    return this == COVARIANCE ? 2 : 1;
  }
}
