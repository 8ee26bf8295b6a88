package org.sqhd.actors.cluster;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.RunException;

/** Looks up and writes host addresses. */
final class Addresses {
  private Addresses() {}

  /** The address that {@code --listen} names. */
  static InetAddress toBind(Endpoint endpoint) {
    try {
      return InetAddress.getByName(endpoint.host());
    } catch (UnknownHostException unknown) {
      throw new RunException.BadInput(
          "--listen names the unknown host "
              + endpoint.host()
              + ". Give an address of this machine, or 0.0.0.0 for all of them.");
    }
  }

  /** Refuses, for a process with no key, an address that leads off this machine. */
  static void requireLoopback(String flag, Endpoint endpoint) {
    boolean loopback;
    try {
      loopback = InetAddress.getByName(endpoint.host()).isLoopbackAddress();
    } catch (UnknownHostException unknown) {
      loopback = false;
    }
    if (!loopback) {
      throw new RunException.BadInput(
          flag
              + " "
              + endpoint
              + " is not a loopback address, so it needs --key FILE. Make a key with sqhd keygen"
              + " FILE, and give every machine a copy.");
    }
  }

  static void requirePort(String flag, Endpoint endpoint) {
    if (endpoint.port() == 0) {
      throw new RunException.BadInput(flag + " needs a port from 1 to 65535.");
    }
  }

  /** As it stands in a URI. */
  static String literal(InetAddress address) {
    String text = address.getHostAddress();
    return address instanceof Inet6Address ? "[" + text.replaceFirst("%.*", "") + "]" : text;
  }

  static String thisMachine() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException unknown) {
      return "this-machine";
    }
  }
}
