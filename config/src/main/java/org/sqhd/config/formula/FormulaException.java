package org.sqhd.config.formula;

/** A formula that cannot be read. The message says where, and what to write. */
public sealed class FormulaException extends Exception permits NotPolynomialException {
  public FormulaException(String message) {
    super(message, null, false, false);
  }

  /** Ends a formula that uses a broken name, which has a message of its own. */
  public static FormulaException reportedElsewhere() {
    return new FormulaException("");
  }

  public boolean isReportedElsewhere() {
    return "".equals(getMessage());
  }
}
