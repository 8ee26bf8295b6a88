package org.sqhd.config.formula;

/** A formula that cannot be read. The message says where, and what to write. */
public final class FormulaException extends Exception {
  public FormulaException(String message) {
    super(message, null, false, false);
  }
}
