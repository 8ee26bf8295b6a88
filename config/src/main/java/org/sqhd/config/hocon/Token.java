package org.sqhd.config.hocon;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A piece of a scenario's text. A string has straight double quotes, whichever it came with. */
record Token(Kind kind, String text, int line) {
  /** The kinds of token, in the order in which they are tried. */
  enum Kind {
    NEWLINE("\\n"),
    SPACE("[\\p{Z}\\p{Cf}\\t\\f\\x0B]++"),
    COMMENT("(?:#|//)[^\\n]*+"),
    STRING("\"\"\"(?s:.*?)\"{3,}+|\"(?:[^\"\\\\\\n]|\\\\.)*+\""),
    TYPESET_STRING("[\"“”„][^\"“”\\n]*+[\"“”]|['‘’][^'‘’\\n]*+['‘’]"),
    STRAY_QUOTE("[\"“”„]"),
    REFERENCE("\\$\\{[^${}\\n]*+\\}"),
    MARK("[{}\\[\\](),=:]"),
    // A word keeps \" whole: a string that began there would scan the line anew each time.
    WORD("(?:\\\\.|(?s:.))(?:\\\\.|[^\\s\\p{Z}#/\"“”„${}\\[\\](),=:]|/(?!/))*+");

    private final String regex;

    Kind(String regex) {
      this.regex = regex;
    }
  }

  private static final List<Kind> KINDS = List.of(Kind.values());
  private static final Pattern ANY =
      Pattern.compile(String.join("|", KINDS.stream().map(k -> "(" + k.regex + ")").toList()));

  /** The tokens of a text, without its comments. */
  static List<Token> split(String text) throws SyntaxException {
    List<Token> tokens = new ArrayList<>();
    int line = 1;
    for (Matcher matcher = ANY.matcher(text); matcher.find(); ) {
      int group = 1;
      while (matcher.start(group) < 0) {
        group++;
      }
      Kind kind = KINDS.get(group - 1);
      String found = matcher.group();
      switch (kind) {
        case COMMENT -> {}
        case STRAY_QUOTE ->
            throw new SyntaxException(line, "a quote is never closed; add the closing \"");
        case TYPESET_STRING -> {
          String inside = found.substring(1, found.length() - 1);
          tokens.add(new Token(Kind.STRING, ConfigUtil.quoteString(inside), line));
        }
        // The library takes a tab in a string only as an escape.
        case STRING ->
            tokens.add(
                new Token(
                    kind, found.startsWith("\"\"\"") ? found : found.replace("\t", "\\t"), line));
        case SPACE -> tokens.add(new Token(kind, " ", line));
        default -> tokens.add(new Token(kind, found, line));
      }
      for (int at = found.indexOf('\n'); at >= 0; at = found.indexOf('\n', at + 1)) {
        line++;
      }
    }
    return tokens;
  }

  /** Whether it is one of these punctuation marks. */
  boolean is(String marks) {
    return kind == Kind.MARK && marks.contains(text);
  }

  boolean blank() {
    return kind == Kind.SPACE || kind == Kind.NEWLINE;
  }
}
