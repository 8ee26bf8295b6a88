package org.sqhd.engine.formula;

import java.util.List;
import java.util.Locale;

/** A coordinate or the time. */
public enum Variable implements Formula {
  X,
  Y,
  Z,
  T;

  public String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public double at(double x, double y, double z, double t, double[] arguments) {
    return this == X ? x : this == Y ? y : this == Z ? z : t;
  }

  @Override
  public boolean uses(Variable variable) {
    return this == variable;
  }

  @Override
  public Formula atTime(double t) {
    return this == T ? new Constant(t) : this;
  }

  @Override
  public String canonical() {
    return symbol();
  }

  /** The coordinate along an axis. */
  public static Variable along(int axis) {
    return List.of(X, Y, Z).get(axis);
  }

  /** Its place in (x, y, z, t). */
  public int index() {
    return this == X ? 0 : this == Y ? 1 : this == Z ? 2 : 3;
  }
}
