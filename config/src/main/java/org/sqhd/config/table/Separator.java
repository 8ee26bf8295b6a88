package org.sqhd.config.table;

import java.util.ArrayList;
import java.util.List;

/** What stands between cells, in the order of preference when several fit a row. */
enum Separator {
  SEMICOLON(";"),
  SPACES(" \t"),
  TAB("\t"),
  BAR("|"),
  COMMA(",");

  private final String characters;

  Separator(String characters) {
    this.characters = characters;
  }

  /** A row's cells without their quotes and padding, and without the empty ones at its end. */
  List<String> split(String row) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i <= row.length(); i++) {
      if (i == row.length() || (!quoted && characters.indexOf(row.charAt(i)) >= 0)) {
        if (i > start || this != SPACES) {
          cells.add(row.substring(start, i).replace("\"", "").strip());
        }
        start = i + 1;
      } else if (row.charAt(i) == '"') {
        quoted = !quoted;
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }
}
