package org.sqhd.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Reads scenarios. Both methods throw the unchecked {@link InvalidScenarioException}. */
@SuppressWarnings("DoNotCallSuggester")
public final class ScenarioReader {
  private ScenarioReader() {}

  public static Scenario read(Path file, List<String> overrides) {
    throw new UnsupportedOperationException();
  }

  public static Scenario restore(String text, Map<String, byte[]> files) {
    throw new UnsupportedOperationException();
  }
}
