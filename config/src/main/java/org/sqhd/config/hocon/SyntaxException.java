package org.sqhd.config.hocon;

/** A fault after which the rest of the text cannot be understood. */
public final class SyntaxException extends Exception {
  private final int line;

  SyntaxException(int line, String message) {
    super(message, null, false, false);
    this.line = line;
  }

  public int line() {
    return line;
  }
}
