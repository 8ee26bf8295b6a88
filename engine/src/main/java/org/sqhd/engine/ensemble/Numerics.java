package org.sqhd.engine.ensemble;

import java.util.Arrays;
import java.util.Locale;
import org.sqhd.engine.fourier.Fft;
import org.sqhd.engine.fourier.Lines;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.Padding;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.Problem;

/** Names everything outside the scenario that decides the bits of a snapshot. */
final class Numerics {
  /** Raise it with any change to the noise, a scheme, the snapshots' layout or their rounding. */
  private static final int VERSION = 1;

  private Numerics() {}

  static String of(Problem problem, Kernel kernel) {
    return String.format(
        Locale.ROOT,
        "numerics %d, %s kernel, fourier %08x",
        VERSION,
        kernel.name(),
        fourierProbe(problem.lattice()));
  }

  /**
   * JTransforms takes its twiddles from Math, whose last bit may differ between processor families.
   */
  private static int fourierProbe(Lattice lattice) {
    int hash = 0;
    for (int axis = 0; axis < lattice.dimensions(); axis++) {
      int size = Lines.along(lattice, axis).ringSize();
      for (int length : new int[] {size, Padding.size(size)}) {
        double[] probe = new double[2 * length];
        Arrays.setAll(probe, i -> 1.0 / (i + 1));
        new Fft(length).forward(probe);
        hash = 31 * hash + Arrays.hashCode(probe);
      }
    }
    return hash;
  }
}
