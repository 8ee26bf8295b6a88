package org.sqhd.config.table;

import java.util.Locale;

/** What a table's column can hold. */
public enum Column {
  X,
  Y,
  Z,
  DENSITY,
  PHASE,
  POTENTIAL;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
