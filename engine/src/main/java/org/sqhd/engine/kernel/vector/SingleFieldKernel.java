package org.sqhd.engine.kernel.vector;

import java.util.ArrayList;
import java.util.List;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.FloatPair;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.MatrixFilter;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.kernel.RowArithmetic;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.RowProgram.Operation;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.fourier.Lines;

/**
 * One large trajectory in the {@link ScalarKernel}'s layout, or in single precision two.
 * Neighbouring lines or sites take the lanes of tiles, which threads share. If it has only the
 * caller, several callers may use it at once, each on its own fields.
 */
final class SingleFieldKernel implements Kernel {
  private static final Kernel SCALAR = ScalarKernel.INSTANCE;

  private static final Lanes LANES = new Lanes(Simd.PER_DOUBLE, Simd.SINGLE);

  private final Pieces pieces;
  private final ThreadLocal<SweepQueue> queues;

  SingleFieldKernel(ParallelLoop loop) {
    pieces = new Pieces(loop);
    queues = ThreadLocal.withInitial(() -> new SweepQueue(pieces));
  }

  @Override
  public String name() {
    return "vector";
  }

  @Override
  public Lanes lanes() {
    return LANES;
  }

  @Override
  public RowArithmetic rows() {
    return SCALAR.rows();
  }

  @Override
  public Kernel forSingleField(ParallelLoop loop) {
    return new SingleFieldKernel(loop);
  }

  @Override
  public void fuse(Runnable operations) {
    queues.get().fuse(operations);
  }

  @Override
  public void turn(boolean firstAxisFirst) {
    queues.get().turn(firstAxisFirst);
  }

  @Override
  public Filter filter(Lines lines, ComplexField factors) {
    LineSweep sweep = new LineSweep(RingMap.filter(lines, factors));
    return field -> {
      SweepQueue queue = queues.get();
      queue.addAlongAxis(sweep, field);
      queue.runUnlessFusing();
    };
  }

  @Override
  public Filter filter(Lattice lattice, List<Integer> axes, ComplexField factors) {
    List<Lines> all = axes.stream().map(axis -> Lines.along(lattice, axis)).toList();
    // The inner axes stand next to the product, so that they share its slabs.
    List<Sweep> sweeps = new ArrayList<>();
    sweeps.add(new Product(factors, RingMap.normalisation(all)));
    for (int i = all.size() - 1; i >= 0; i--) {
      sweeps.add(0, new LineSweep(RingMap.transform(all.get(i), true)));
      sweeps.add(new LineSweep(RingMap.transform(all.get(i), false)));
    }
    return field -> {
      SweepQueue queue = queues.get();
      sweeps.forEach(sweep -> queue.add(sweep, field));
      // At once, as the factors may change.
      queue.run();
    };
  }

  @Override
  public MatrixFilter filter(Lattice lattice, List<MatrixFilter.Entry> entries) {
    return new SingleFieldMatrixFilter(lattice, entries, queues::get);
  }

  private record Product(ComplexField factors, double scale) implements Sweep {
    @Override
    public int tileLength() {
      return 0;
    }

    @Override
    public void run(double[] field, int from, int to, double[] tile) {
      double[] re = factors.re();
      double[] im = factors.im();
      for (int site = from; site < to; site++) {
        multiply(field, site, scale * re[site], scale * im[site]);
      }
    }
  }

  @Override
  public void multiplyBySite(double[] field, double[] factors) {
    queues.get().run();
    for (int site = 0; site < factors.length / 2; site++) {
      multiply(field, site, factors[2 * site], factors[2 * site + 1]);
    }
  }

  private static void multiply(double[] field, int site, double x, double y) {
    int at = Lanes.PAD + 2 * site;
    for (int lane = 0; lane < Simd.PER_DOUBLE; lane++) {
      double re = Simd.get(field, at, lane);
      double im = Simd.get(field, at + 1, lane);
      Simd.set(field, at, lane, re * x - im * y);
      Simd.set(field, at + 1, lane, re * y + im * x);
    }
  }

  @Override
  public RowProgram.Runner newRunner(RowProgram program) {
    ProgramSweep sweep = new ProgramSweep(program);
    // A bound's verdict is needed at once.
    boolean bounded = program.code().stream().anyMatch(i -> i.operation() == Operation.REQUIRE);
    int[] written =
        program.code().stream()
            .filter(i -> i.operation() == Operation.STORE)
            .mapToInt(i -> program.slots().get(i.b()).array())
            .toArray();
    SweepQueue.Deferrable deferrable =
        new SweepQueue.Deferrable(sweep, RingProgram.of(program), written);
    return (arrays, uniforms, from, to) -> {
      SweepQueue queue = queues.get();
      sweep.prepare(arrays, uniforms);
      if (bounded || !queue.putOff(deferrable, arrays, uniforms, to - from)) {
        queue.runThen(sweep, from, to);
      }
      return sweep.flagged();
    };
  }

  @Override
  public void expandNoise(
      long[] majorSigns, double major, long[] minorSigns, double minor, double[] noise) {
    if (!Simd.SINGLE) {
      SCALAR.expandNoise(majorSigns, major, minorSigns, minor, noise);
      return;
    }
    for (int site = 0; site < noise.length - Lanes.PAD; site++) {
      long a = majorSigns[site / Integer.SIZE] << (site % Integer.SIZE);
      long b = minorSigns[site / Integer.SIZE] << (site % Integer.SIZE);
      noise[Lanes.PAD + site] =
          FloatPair.of(
              major * (1 | ((int) a >> 31)) + minor * (1 | ((int) b >> 31)),
              major * (1 | (a >> 63)) + minor * (1 | (b >> 63)));
    }
  }
}
