package org.sqhd.engine.kernel;

import java.util.List;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.fourier.AxisFourier;
import org.sqhd.engine.numerics.fourier.Modes;

/** The {@link ScalarKernel}'s, on JTransforms. */
final class ScalarMatrixFilter implements MatrixFilter {
  private final Modes modes;
  private final Entry[] entries;
  private final int[] read;
  private final int[] written;
  private final ComplexField[] factors;

  /** By the number of the field. */
  private final ComplexField[] amplitudes;

  private final ComplexField sum;

  ScalarMatrixFilter(Lattice lattice, List<Entry> entries) {
    this.entries = entries.toArray(Entry[]::new);
    modes = new Modes(lattice);
    read = Entry.fields(entries);
    written = Entry.targets(entries);
    factors = ComplexField.zeros(entries.size(), lattice.sites());
    amplitudes = ComplexField.zeros(read[read.length - 1] + 1, lattice.sites());
    sum = ComplexField.zeros(lattice.sites());
  }

  @Override
  public void set(ComplexField... values) {
    for (int e = 0; e < factors.length; e++) {
      factors[e].copyFrom(values[e]);
    }
  }

  @Override
  public void apply(double[][] fields) {
    for (int f : read) {
      modes.transform(ScalarKernel.view(fields[f]), AxisFourier.View.of(amplitudes[f]), true);
    }
    for (int f : written) {
      sum.clear();
      for (int e = 0; e < entries.length; e++) {
        if (entries[e].to() == f) {
          addProduct(factors[e], amplitudes[entries[e].from()]);
        }
      }
      modes.transform(AxisFourier.View.of(sum), ScalarKernel.view(fields[f]), false);
    }
  }

  /** Two loops, as C2 makes vectors only of simple ones. */
  private void addProduct(ComplexField a, ComplexField b) {
    add(sum.re(), a.re(), b.re(), -1, a.im(), b.im());
    add(sum.im(), a.re(), b.im(), 1, a.im(), b.re());
  }

  private static void add(
      double[] to, double[] a, double[] b, double sign, double[] c, double[] d) {
    for (int i = 0; i < to.length; i++) {
      to[i] += a[i] * b[i] + sign * c[i] * d[i];
    }
  }
}
