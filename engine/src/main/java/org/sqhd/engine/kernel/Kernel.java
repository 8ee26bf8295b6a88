package org.sqhd.engine.kernel;

import java.util.List;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.fourier.Lines;
import org.sqhd.engine.numerics.fourier.Modes;

/**
 * The arithmetic of a time step, on fields in the {@link Lanes} layout. What happens in a lane
 * depends on neither the other lanes nor their number, so all SIMD widths give the same bits.
 */
public interface Kernel {
  /** Sites served by one word of random bits. */
  int SITES_PER_WORD = Long.SIZE;

  /** {@code vector} or {@code scalar}. */
  String name();

  Lanes lanes();

  RowArithmetic rows();

  /**
   * A kernel with one lane for the large fields of one lattice, whose bits do not depend on the
   * loop's threads. Callers may share it only if the loop is {@link ParallelLoop#SERIAL}.
   */
  default Kernel forSingleField(ParallelLoop loop) {
    return ScalarKernel.INSTANCE;
  }

  /**
   * Runs operations that the kernel may put off until their end, to take several in one pass over
   * memory. Meanwhile nothing else may touch their fields, or change their tables.
   */
  default void fuse(Runnable operations) {
    operations.run();
  }

  /**
   * Within {@link #fuse}, follows a kinetic flow: its filters may go in the order of the axes, or
   * in the reverse. The next program may then be put off until the next turn, so that by
   * alternating, it shares a pass over memory with the filters on both of its sides. The bits
   * depend on the order alone.
   */
  default void turn(boolean firstAxisFirst) {}

  /** A filter with a factor for each plane wave of the lines' ring, in FFT order. */
  Filter filter(Lines lines, ComplexField factors);

  /**
   * A filter that turns the given axes to their {@link Modes}, and multiplies each entry of the
   * lattice by its own factor. It reads the factors anew each time.
   */
  default Filter filter(Lattice lattice, List<Integer> axes, ComplexField factors) {
    return new LaneByLaneFilter(
        lanes(), new Modes(lattice), axes, factors, ComplexField.zeros(lattice.sites()));
  }

  /** A filter with a matrix for each of the lattice's {@link Modes}, which has these entries. */
  MatrixFilter filter(Lattice lattice, List<MatrixFilter.Entry> entries);

  /**
   * Sets noise to ±major ± minor. Both words are laid out [word][lane]; the highest bit is the
   * first site's, and a set bit means minus.
   */
  void expandNoise(
      long[] majorSigns, double major, long[] minorSigns, double minor, double[] noise);

  /** Multiplies each site by a complex factor; {@code factors} is (re, im) for each site. */
  void multiplyBySite(double[] field, double[] factors);

  /** One worker's means of running a program whose slots are in this kernel's lanes. */
  RowProgram.Runner newRunner(RowProgram program);
}
