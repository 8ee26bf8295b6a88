package org.sqhd.config.hocon;

import java.util.List;

/** What stands after a key. Numbers and truth values are kept as their text. */
public sealed interface Value {
  /** One number, word or string. */
  record Single(String text) implements Value {}

  /** A list in square brackets. */
  record Several(List<String> texts) implements Value {}

  /** A block in braces, whose keys are statements of their own. */
  record Block() implements Value {}

  /** A list in square brackets, whose items are statements of their own. */
  record Items() implements Value {}

  /** {@code null}: the key counts as absent. */
  record Unset() implements Value {}

  /** HOCON text with a {@code ${key}} between each two pieces. */
  record Referring(List<String> pieces, List<String> keys) implements Value {}

  /** Something that is no value. */
  record Faulty(String message) implements Value {}
}
