package org.sqhd.app;

import java.util.Locale;
import org.sqhd.app.cli.Commands;
import org.sqhd.app.cli.Terminal;

/** The {@code sqhd} command. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    // For the libraries' sake; sqhd's own code never asks for the default.
    Locale.setDefault(Locale.ROOT);
    System.exit(Commands.execute(Terminal.ofProcess(), arguments));
  }
}
