package org.sqhd.engine.problem;

/** An objection that shows only while a problem is prepared. It is bad input, not a failure. */
public final class ObjectionException extends IllegalArgumentException {
  private final transient Objection objection;

  public ObjectionException(String key, String message) {
    super(key + ": " + message);
    objection = new Objection(key, message);
  }

  public Objection objection() {
    return objection;
  }
}
