package org.sqhd.config;

import java.util.List;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Lattice;

/**
 * The transform of the dipolar potential, cut off at a distance R (Ronen, Bortolotti and Bohn,
 * "Bogoliubov modes of a dipolar condensate in a cylindrical trap").
 */
final class Dipolar {
  /** Below this kR the closed form loses digits to cancellation. */
  private static final double SERIES_BELOW = 1;

  private static final int SERIES_TERMS = 10;

  private Dipolar() {}

  /** strength (3cos²θ - 1) cutoff(kR), with R half the shortest side; x, y, z are k. */
  static Formula transform(double strength, List<Double> direction, Lattice lattice) {
    double radius = lattice.axes().stream().mapToDouble(Axis::length).min().orElseThrow() / 2;
    double norm = direction.stream().reduce(0.0, StrictMath::hypot);
    double ex = direction.get(0) / norm;
    double ey = direction.get(1) / norm;
    double ez = direction.get(2) / norm;
    return Formula.of(
        "Udd",
        (kx, ky, kz) -> {
          double k = Math.sqrt(kx * kx + ky * ky + kz * kz);
          double cosine = k == 0 ? 0 : (ex * kx + ey * ky + ez * kz) / k;
          return strength * (3 * cosine * cosine - 1) * cutoff(k * radius);
        });
  }

  /** 1 + 3 cos s/s² - 3 sin s/s³ = s²/10 - s⁴/280 + ... */
  private static double cutoff(double s) {
    if (s >= SERIES_BELOW) {
      return 1 + 3 * (StrictMath.cos(s) - StrictMath.sin(s) / s) / (s * s);
    }
    double term = -1;
    double sum = 0;
    for (int n = 1; n <= SERIES_TERMS; n++) {
      term *= -s * s / (2 * n * (2 * n + 3));
      sum += term;
    }
    return sum;
  }
}
