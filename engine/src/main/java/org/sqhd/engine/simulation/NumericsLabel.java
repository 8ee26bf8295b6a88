package org.sqhd.engine.simulation;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The parts of {@link Simulation#numerics}, such as "numerics 1, vector kernel, rounding 2, batches
 * 8-512" or "mps-1 scalar". Work from two simulations of one scenario may be mixed if their schemes
 * are equal, and has the bits of either alone if all three parts are.
 *
 * @param scheme the noise, the integrator, the snapshots' layout and the batch sizes
 * @param kernel {@code vector} or {@code scalar}; empty if the label names none
 * @param rounding the revision of the arithmetic; version 0.1.0 gave a hash of its machine's
 *     Fourier tables
 */
public record NumericsLabel(String scheme, String kernel, String rounding) {
  private static final Pattern KERNEL = Pattern.compile(",? (vector|scalar)(?: kernel)?");
  private static final Pattern ROUNDING = Pattern.compile(", ((?:rounding|fourier) \\w+)");

  public static NumericsLabel parse(String label) {
    String scheme = ROUNDING.matcher(KERNEL.matcher(label).replaceFirst("")).replaceFirst("");
    return new NumericsLabel(scheme, find(KERNEL, label), find(ROUNDING, label));
  }

  private static String find(Pattern part, String label) {
    Matcher found = part.matcher(label);
    return found.find() ? found.group(1) : "";
  }
}
