package org.sqhd.engine.method.classical;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.sqhd.engine.fourier.Modes;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;

/**
 * Finds the gradient catastrophe. The flow is followed until its front is too steep for the grid;
 * the greatest compression -∇·v grows as 1/(t* - t), which gives t* from there.
 */
final class Catastrophe {
  /** The share of ∫(∇ρ)² above 2/3 of the cutoff at which the front is lost. */
  private static final double UNRESOLVED = 1e-5;

  private record Mark(double time, double compression) {}

  private final FineGrid grid;
  private final ComplexField scratch;
  private final double[] laplacian;
  private final boolean[] high;
  private final double largestLaplacian;

  /** Where the compression last rose through each level, about 5% apart. */
  private final List<Mark> marks = new ArrayList<>();

  Catastrophe(FineGrid grid) {
    this.grid = grid;
    Lattice lattice = grid.lattice();
    scratch = ComplexField.zeros(lattice.sites());
    laplacian = Modes.energies(lattice, 1, 0.5);
    largestLaplacian = Arrays.stream(laplacian).max().orElseThrow();
    high = new boolean[lattice.sites()];
    for (int mode = 0; mode < high.length; mode++) {
      for (int a = 0; a < lattice.dimensions(); a++) {
        Axis axis = lattice.axis(a);
        high[mode] |=
            Math.abs(axis.wavenumber(lattice.index(mode, a))) * axis.spacing() > 2 * Math.PI / 3;
      }
    }
  }

  /** Looks at the state at a time, and returns t* if it can be followed no further. */
  OptionalDouble watch(double time, double[] density, double[] phase) {
    if (!(Arrays.stream(density).min().orElseThrow() > 0)) {
      return OptionalDouble.of(time);
    }
    double compression = compression(phase);
    marks.removeIf(mark -> mark.compression > compression);
    if (marks.isEmpty() || compression > 1.05 * marks.get(marks.size() - 1).compression) {
      marks.add(new Mark(time, compression));
    }
    if (resolved(density)) {
      return OptionalDouble.empty();
    }
    for (int i = marks.size() - 1; i >= 0; i--) {
      Mark earlier = marks.get(i);
      if (earlier.compression > 0 && earlier.compression <= compression / 2) {
        return OptionalDouble.of(
            time
                + (time - earlier.time)
                    * earlier.compression
                    / (compression - earlier.compression));
      }
    }
    return OptionalDouble.of(time);
  }

  /** The greatest -∇²S. */
  private double compression(double[] phase) {
    toModes(phase);
    for (int mode = 0; mode < laplacian.length; mode++) {
      scratch.setProduct(mode, scratch, laplacian[mode], 0);
    }
    grid.modes().toSites(scratch);
    return Arrays.stream(scratch.re()).max().orElseThrow();
  }

  private boolean resolved(double[] density) {
    toModes(density);
    // The floor keeps the rounding of a uniform gas from counting as a front.
    double all = 1e-18 * largestLaplacian * scratch.norm(0);
    double tail = 0;
    for (int mode = 0; mode < laplacian.length; mode++) {
      all += laplacian[mode] * scratch.norm(mode);
      tail += high[mode] ? laplacian[mode] * scratch.norm(mode) : 0;
    }
    return tail <= UNRESOLVED * all;
  }

  private void toModes(double[] values) {
    System.arraycopy(values, 0, scratch.re(), 0, values.length);
    Arrays.fill(scratch.im(), 0);
    grid.modes().toModes(scratch);
  }
}
