package org.sqhd.engine.problem;

import java.util.Locale;

/** What can be measured. */
public enum Observable {
  DENSITY,
  NUMBER,
  ENERGY,
  CURRENT,
  MOMENTUM,
  VELOCITY,
  PHASE,
  G1,
  G1_OPPOSITE,
  G1_ORIGIN,
  G2,
  G2_SAME,
  G2_OPPOSITE,
  G2_ORIGIN;

  /** The name in scenarios and result files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether it is g1, g2 or a slice of either. */
  public boolean correlation() {
    return firstOrder() || name().startsWith("G2");
  }

  /** Whether it is g1 or one of its slices. */
  public boolean firstOrder() {
    return name().startsWith("G1");
  }

  /** Whether it has a value for every pair of sites. */
  public boolean matrix() {
    return this == G1 || this == G2;
  }
}
