package org.sqhd.actors;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A network address as users write it.
 *
 * @param host a name, an IPv4 address, or an IPv6 address in brackets
 * @param port 0 for any free one
 */
public record Endpoint(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("([a-z0-9][a-z0-9.-]*|\\[[0-9a-f:.]+]):([0-9]{1,5})");

  /**
   * Reads {@code HOST:PORT}.
   *
   * @throws RunException.BadInput if the text has another form
   */
  public static Endpoint parse(String text) {
    Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!form.matches() || Integer.parseInt(form.group(2)) > 65535) {
      throw new RunException.BadInput(
          "'" + text + "' is not HOST:PORT with a port up to 65535, such as node1:7400.");
    }
    return new Endpoint(form.group(1), Integer.parseInt(form.group(2)));
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
