package org.sqhd.actors;

import org.jspecify.annotations.Nullable;

/** An expected failure. The message is ready for the user and needs no stack trace. */
public abstract sealed class RunException extends RuntimeException {
  private RunException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** The request cannot be met as it stands, and nothing was changed. */
  public static final class BadInput extends RunException {
    public BadInput(String message) {
      super(message, null);
    }
  }

  /** The request was sound, but the work failed. */
  public static final class Failure extends RunException {
    public Failure(String message) {
      super(message, null);
    }

    public Failure(String message, Throwable cause) {
      super(message, cause);
    }
  }
}
