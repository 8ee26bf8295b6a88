package org.sqhd.engine.kernel.vector;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.LONGS;

import java.util.List;
import jdk.incubator.vector.LongVector;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.MatrixFilter;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.kernel.RowArithmetic;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.fourier.Lines;

/** Trajectories in SIMD lanes. Only {@link KernelChoice} loads it, and by name. */
public final class VectorKernel implements Kernel {
  private final Lanes lanes = new Lanes(Simd.WIDTH, Simd.SINGLE);

  /** Moments stay double. */
  private final RowArithmetic rows =
      Simd.SINGLE ? KernelChoice.get().kernel().rows() : new VectorRows();

  public VectorKernel() {}

  @Override
  public String name() {
    return "vector";
  }

  @Override
  public Lanes lanes() {
    return lanes;
  }

  @Override
  public RowArithmetic rows() {
    return rows;
  }

  @Override
  public Filter filter(Lines lines, ComplexField factors) {
    return new VectorFilter(RingMap.filter(lines, factors));
  }

  @Override
  public Filter filter(Lattice lattice, List<Integer> axes, ComplexField factors) {
    return VectorFilter.overAxes(
        axes.stream().map(axis -> Lines.along(lattice, axis)).toList(), factors);
  }

  @Override
  public MatrixFilter filter(Lattice lattice, List<MatrixFilter.Entry> entries) {
    return new VectorMatrixFilter(lattice, entries);
  }

  @Override
  public Kernel forSingleField(ParallelLoop loop) {
    return new SingleFieldKernel(loop);
  }

  @Override
  public void expandNoise(
      long[] majorSigns, double major, long[] minorSigns, double minor, double[] noise) {
    long majorBits = Double.doubleToRawLongBits(Simd.pack(major));
    long minorBits = Double.doubleToRawLongBits(Simd.pack(minor));
    // What a shift carries from one float's bits into the next is never reached.
    int sites = SITES_PER_WORD / Simd.PER_DOUBLE;
    int at = Lanes.PAD;
    for (int word = 0; word < majorSigns.length; word += LANES) {
      int count = Math.min(sites, (noise.length - at) / LANES);
      // The last four may overlap those before.
      if (count >= 4) {
        expandFours(majorSigns, majorBits, minorSigns, minorBits, word, count, noise, at);
      } else {
        expandFew(majorSigns, majorBits, minorSigns, minorBits, word, count, noise, at);
      }
      at += count * LANES;
    }
  }

  /**
   * Four sites share the shifts by a variable, which are slow. A vector that passes from turn to
   * turn has no known class, and C2 may then allocate it.
   */
  private static void expandFours(
      long[] majorSigns,
      long major,
      long[] minorSigns,
      long minor,
      int word,
      int count,
      double[] noise,
      int start) {
    for (int four = 0; four < count; four += 4) {
      int site = Math.min(four, count - 4);
      int at = (start + site * LANES) & Tiles.INDEX;
      LongVector a = LongVector.fromArray(LONGS, majorSigns, word).lanewise(LSHL, site);
      LongVector b = LongVector.fromArray(LONGS, minorSigns, word).lanewise(LSHL, site);
      a.and(Simd.SIGNS)
          .or(major)
          .reinterpretAsDoubles()
          .add(b.and(Simd.SIGNS).or(minor).reinterpretAsDoubles())
          .intoArray(noise, at);
      a = a.add(a);
      b = b.add(b);
      a.and(Simd.SIGNS)
          .or(major)
          .reinterpretAsDoubles()
          .add(b.and(Simd.SIGNS).or(minor).reinterpretAsDoubles())
          .intoArray(noise, at + LANES);
      a = a.add(a);
      b = b.add(b);
      a.and(Simd.SIGNS)
          .or(major)
          .reinterpretAsDoubles()
          .add(b.and(Simd.SIGNS).or(minor).reinterpretAsDoubles())
          .intoArray(noise, at + 2 * LANES);
      a = a.add(a);
      b = b.add(b);
      a.and(Simd.SIGNS)
          .or(major)
          .reinterpretAsDoubles()
          .add(b.and(Simd.SIGNS).or(minor).reinterpretAsDoubles())
          .intoArray(noise, at + 3 * LANES);
    }
  }

  private static void expandFew(
      long[] majorSigns,
      long major,
      long[] minorSigns,
      long minor,
      int word,
      int count,
      double[] noise,
      int start) {
    for (int site = 0; site < count; site++) {
      LongVector a = LongVector.fromArray(LONGS, majorSigns, word).lanewise(LSHL, site);
      LongVector b = LongVector.fromArray(LONGS, minorSigns, word).lanewise(LSHL, site);
      a.and(Simd.SIGNS)
          .or(major)
          .reinterpretAsDoubles()
          .add(b.and(Simd.SIGNS).or(minor).reinterpretAsDoubles())
          .intoArray(noise, start + site * LANES);
    }
  }

  @Override
  public void multiplyBySite(double[] field, double[] factors) {
    Tiles.multiplyBySite(field, Lanes.PAD, factors);
  }

  @Override
  public RowProgram.Runner newRunner(RowProgram program) {
    return new VectorRunner(program);
  }
}
