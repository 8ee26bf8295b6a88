package org.sqhd.app.results;

import java.util.List;

/** A scanned key and its values, as an axis of {@code results.h5}. */
public sealed interface ScanAxis {
  /** Has no space and no slash. */
  String name();

  int length();

  record Numbers(String name, double[] values) implements ScanAxis {
    @Override
    public int length() {
      return values.length;
    }
  }

  record Labels(String name, List<String> values) implements ScanAxis {
    @Override
    public int length() {
      return values.size();
    }
  }
}
