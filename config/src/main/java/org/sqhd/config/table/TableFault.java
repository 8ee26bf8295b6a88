package org.sqhd.config.table;

/** Something wrong in a table. */
public final class TableFault extends Exception {
  private final int line;
  private final String reason;

  TableFault(int line, String reason) {
    super(reason, null, false, false);
    this.line = line;
    this.reason = reason;
  }

  /** Counted from 1, or 0 for a fault of the whole table. */
  public int line() {
    return line;
  }

  public String reason() {
    return reason;
  }
}
