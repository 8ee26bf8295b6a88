package org.sqhd.engine.observable.operator;

/** The order of operators whose expectation values are the moments of a method's fields. */
public enum Ordering {
  /** Positive-P, and a coherent state. */
  NORMAL(0, 1),
  /** Wigner. */
  SYMMETRIC(0.5, 1),
  /** A classical field, whose operators commute. */
  CLASSICAL(0, 0);

  private final double vacuum;
  private final double commutator;

  Ordering(double vacuum, double commutator) {
    this.vacuum = vacuum;
    this.commutator = commutator;
  }

  /** The mean of |α|² for an empty mode. */
  public double vacuum() {
    return vacuum;
  }

  /** [a, a†]. */
  public double commutator() {
    return commutator;
  }
}
