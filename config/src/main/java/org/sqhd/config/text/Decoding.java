package org.sqhd.config.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Bytes to text, however an editor or a spreadsheet saved them. */
public final class Decoding {
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final String END_OF_FILE = "\032";
  private static final char UNDECODABLE = '\uFFFD';

  /** UTF-32LE comes before UTF-16LE, whose mark begins its own. */
  private static final List<Charset> MARKED =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private Decoding() {}

  /** The text with \n line ends and no byte-order mark, or nothing if the bytes are not text. */
  public static Optional<String> decode(byte[] bytes) {
    Charset charset = detect(bytes);
    String text = new String(bytes, charset);
    if (charset.equals(UTF_8) && text.indexOf(UNDECODABLE) >= 0) {
      text = decodeByLine(bytes);
    }
    return text.indexOf(0) >= 0 ? Optional.empty() : Optional.of(tidy(text));
  }

  /** Unifies line ends, and drops the marks that begin and end files. */
  public static String tidy(String text) {
    return text.replace(BYTE_ORDER_MARK, "")
        .replace(END_OF_FILE, "")
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  private static Charset detect(byte[] bytes) {
    for (Charset charset : MARKED) {
      byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
      if (Arrays.equals(mark, 0, mark.length, bytes, 0, Math.min(mark.length, bytes.length))) {
        return charset;
      }
    }
    // UTF-16 with no mark: most characters are ASCII, so every other byte is zero.
    int length = Math.min(bytes.length, 1024);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (4 * Math.abs(zeros[0] - zeros[1]) > length) {
      return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    }
    return UTF_8;
  }

  /** Lines that are not UTF-8 are Windows-1252: a file that two editors wrote may hold both. */
  private static String decodeByLine(byte[] bytes) {
    Charset legacy = Charset.forName("windows-1252");
    StringBuilder text = new StringBuilder(bytes.length);
    int start = 0;
    for (int end = 1; end <= bytes.length; end++) {
      if (end == bytes.length || bytes[end - 1] == '\n') {
        String line = new String(bytes, start, end - start, UTF_8);
        text.append(
            line.indexOf(UNDECODABLE) < 0 ? line : new String(bytes, start, end - start, legacy));
        start = end;
      }
    }
    return text.toString();
  }
}
