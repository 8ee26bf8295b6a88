package org.sqhd.config.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;

/** Finds the name that a user meant. */
public final class Spelling {
  private static final int LONGEST_NAME = 64;

  private Spelling() {}

  /** The nearest of the names, if about a third of its letters or fewer differ. */
  public static Optional<String> nearest(String typed, Collection<String> names) {
    String word = Typography.fold(typed);
    if (word.length() > LONGEST_NAME) {
      return Optional.empty();
    }
    return names.stream()
        .filter(name -> name.length() <= LONGEST_NAME)
        .filter(name -> 3 * distance(word, name) <= Math.max(word.length(), name.length()))
        .min(Comparator.comparingInt(name -> distance(word, name)));
  }

  /** "did you mean ...?" if one of the names is near, and otherwise the list of them. */
  public static String advice(String typed, Collection<String> names) {
    return nearest(typed, names)
        .map(name -> "did you mean " + name + "?")
        .orElseGet(() -> "choose from " + String.join(", ", names));
  }

  /** The edit distance in which a swap of neighbours counts once. */
  private static int distance(String a, String name) {
    String b = Typography.fold(name);
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int replaced = d[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        d[i][j] = Math.min(replaced, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
