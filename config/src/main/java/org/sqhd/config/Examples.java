package org.sqhd.config;

import java.util.List;
import java.util.Map;

/** The scenarios in examples/, bundled. Names have no extension: {@code shock-wave}. */
@SuppressWarnings("DoNotCallSuggester")
public final class Examples {
  private Examples() {}

  public static List<String> names() {
    throw new UnsupportedOperationException();
  }

  public static String description(String name) {
    throw new UnsupportedOperationException();
  }

  public static String text(String name) {
    throw new UnsupportedOperationException();
  }

  /** The tables that an example needs beside it, by file name. */
  public static Map<String, byte[]> files(String name) {
    throw new UnsupportedOperationException();
  }
}
