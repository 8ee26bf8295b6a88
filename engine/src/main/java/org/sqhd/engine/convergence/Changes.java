package org.sqhd.engine.convergence;

import java.util.function.IntUnaryOperator;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Series;

/** How much an observable differs between two runs. */
final class Changes {
  private Changes() {}

  /** The modulus at each entry of {@code frame}, whose match in {@code other} is given. */
  static double[] between(Series series, Frame frame, Frame other, IntUnaryOperator match) {
    boolean phase = series.is(Quantity.PHASE);
    double[] changes = new double[frame.real().value().length];
    for (int i = 0; i < changes.length; i++) {
      int j = match.applyAsInt(i);
      double re = j < 0 ? Double.NaN : frame.real().value()[i] - other.real().value()[j];
      double im = j < 0 ? 0 : imaginary(frame, i) - imaginary(other, j);
      re = phase ? Math.IEEEremainder(re, 2 * Math.PI) : re;
      changes[i] = Math.sqrt(re * re + im * im);
    }
    return changes;
  }

  private static double imaginary(Frame frame, int entry) {
    return frame.imaginary().isPresent() ? frame.imaginary().get().value()[entry] : 0;
  }
}
