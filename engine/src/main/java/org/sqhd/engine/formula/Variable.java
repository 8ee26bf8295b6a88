package org.sqhd.engine.formula;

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
}
