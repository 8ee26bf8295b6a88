package org.sqhd.engine.scheme.stage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.MatrixFilter;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.fourier.Lines;

/** Filters from a fixed factor for each of the {@link Modes}, in the cheapest form that fits. */
public final class ModeFilters {
  private ModeFilters() {}

  public static List<Integer> allAxes(Lattice lattice) {
    return IntStream.range(0, lattice.dimensions()).boxed().toList();
  }

  public static Filter of(Kernel kernel, Lattice lattice, ComplexField factors) {
    if (lattice.dimensions() == 1 || lattice.sites() == 1) {
      return along(kernel, lattice, 0, factors);
    }
    MatrixFilter filter = kernel.filter(lattice, List.of(new MatrixFilter.Entry(0, 0)));
    filter.set(factors);
    double[][] fields = new double[1][];
    return field -> {
      fields[0] = field;
      filter.apply(fields);
    };
  }

  /** If they are {@code refilled}, it reads them anew each time. */
  public static Filter of(Kernel kernel, Lattice lattice, ComplexField factors, boolean refilled) {
    return refilled
        ? kernel.filter(lattice, allAxes(lattice), factors)
        : of(kernel, lattice, factors);
  }

  /** With a factor for each mode of one axis. */
  public static Filter along(Kernel kernel, Lattice lattice, int axis, ComplexField factors) {
    Lines lines = Lines.along(lattice, axis);
    if (lines.points() == 1) {
      double[] each = new double[2 * lattice.sites()];
      Arrays.setAll(each, i -> i % 2 == 0 ? factors.re()[0] : factors.im()[0]);
      return each[0] == 1 && each[1] == 0
          ? Filter.IDENTITY
          : field -> kernel.multiplyBySite(field, each);
    }
    ComplexField ring = ComplexField.zeros(lines.ringSize());
    for (int wave = 0; wave < lines.ringSize(); wave++) {
      int mode = lines.modeOf(wave);
      if (mode >= 0) {
        ring.re()[wave] = factors.re()[mode];
        ring.im()[wave] = factors.im()[mode];
      }
    }
    return kernel.filter(lines, ring);
  }
}
