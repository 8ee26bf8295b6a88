package org.sqhd.config.table;

import java.util.Locale;

/** What a table's column can hold. */
public enum Column {
  X,
  Y,
  Z,
  IX,
  IY,
  IZ,
  DENSITY,
  PHASE,
  POTENTIAL;

  /** For a coordinate, the column that may take its place: the site's index along that axis. */
  Column index() {
    return switch (this) {
      case X -> IX;
      case Y -> IY;
      case Z -> IZ;
      default -> this;
    };
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
