package org.sqhd.app.slurm;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sqhd.actors.RunException;

/** The user's options for {@code sbatch}. They become its arguments, and no shell sees them. */
record SbatchOptions(List<String> words) {
  /** Those that would keep sqhd from making and following one job a worker. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "(--(?:array|clusters|job-name|nodes|ntasks|test-only|wait|wrap))(?:=.*)?|(-[aJMNnW]).*",
          Pattern.DOTALL);

  /** Splits at spaces outside quotes. Nothing else is special, and nothing is expanded. */
  static SbatchOptions parse(String text) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    boolean begun = false;
    char quote = 0;
    for (int i = 0; i <= text.length(); i++) {
      char next = i < text.length() ? text.charAt(i) : ' ';
      if (quote == 0 && Character.isWhitespace(next)) {
        if (begun) {
          words.add(allowed(word.toString(), words.isEmpty()));
        }
        word.setLength(0);
        begun = false;
        continue;
      }
      begun = true;
      if (quote == 0 ? next == '"' || next == '\'' : next == quote) {
        quote = quote == 0 ? next : 0;
      } else {
        word.append(next);
      }
    }
    if (quote != 0) {
      throw new RunException.BadInput("--slurm has a " + quote + " that is never closed.");
    }
    return new SbatchOptions(List.copyOf(words));
  }

  private static String allowed(String word, boolean first) {
    if ((first && !word.startsWith("-")) || word.equals("--") || word.equals(":")) {
      throw new RunException.BadInput(
          "--slurm takes options of sbatch, such as \"--time=4:00:00 --cpus-per-task=32\", and '"
              + word
              + "' is none.");
    }
    Matcher reserved = RESERVED.matcher(word);
    if (reserved.matches()) {
      throw new RunException.BadInput(
          "Leave "
              + reserved.group(reserved.group(1) == null ? 2 : 1)
              + " out of --slurm: sqhd names and submits one job of one task for each worker. Give"
              + " their number with sqhd's own --nodes, and their cores with --cpus-per-task.");
    }
    return word;
  }
}
