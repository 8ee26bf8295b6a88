package org.sqhd.app.web;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Which names the monitor answers to. A foreign web page can reach a local port by pointing its own
 * name at it (DNS rebinding), but its requests then carry that name. Numeric addresses cannot be
 * used so, and any port is accepted so that tunnels work.
 */
record HostCheck(Set<String> names) {
  private static final Pattern NUMERIC =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[?[0-9a-f.]*:[0-9a-f:.]*]?");

  /** For a monitor bound to {@code address}, which the user called {@code host}. */
  static HostCheck of(String host, InetAddress address) {
    Set<String> names = new HashSet<>(Set.of("localhost"));
    names.add(host.toLowerCase(Locale.ROOT));
    if (!address.isLoopbackAddress()) {
      try {
        InetAddress machine = InetAddress.getLocalHost();
        names.add(machine.getHostName().toLowerCase(Locale.ROOT));
        names.add(machine.getCanonicalHostName().toLowerCase(Locale.ROOT));
      } catch (UnknownHostException e) {
        // A machine with no name is reached by its numeric address.
      }
    }
    return new HostCheck(Set.copyOf(names));
  }

  boolean allows(String host) {
    String name = host.toLowerCase(Locale.ROOT);
    return names.contains(name) || NUMERIC.matcher(name).matches();
  }
}
