package org.sqhd.engine.kernel;

import java.util.List;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.ScalarRunner;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.fourier.AxisFourier;
import org.sqhd.engine.numerics.fourier.Lines;

/** The fall-back, and the mean field's kernel: one trajectory at a time, on JTransforms. */
public final class ScalarKernel implements Kernel, RowArithmetic {
  public static final ScalarKernel INSTANCE = new ScalarKernel();

  private static final Lanes LANES = new Lanes(1);

  private ScalarKernel() {}

  /** Multiplies one complex number of a field by x + iy. */
  public static void multiply(double[] field, int at, int lanes, double x, double y) {
    double re = field[at];
    double im = field[at + lanes];
    field[at] = re * x - im * y;
    field[at + lanes] = re * y + im * x;
  }

  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public Lanes lanes() {
    return LANES;
  }

  @Override
  public RowArithmetic rows() {
    return this;
  }

  @Override
  public Filter filter(Lines lines, ComplexField factors) {
    AxisFourier fourier = new AxisFourier(lines);
    return field -> fourier.filter(view(field), factors);
  }

  @Override
  public MatrixFilter filter(Lattice lattice, List<MatrixFilter.Entry> entries) {
    return new ScalarMatrixFilter(lattice, entries);
  }

  static AxisFourier.View view(double[] field) {
    return new AxisFourier.View(field, Lanes.PAD, field, Lanes.PAD + 1, 2);
  }

  @Override
  public void expandNoise(
      long[] majorSigns, double major, long[] minorSigns, double minor, double[] noise) {
    for (int site = 0; site < noise.length - Lanes.PAD; site++) {
      int word = site / SITES_PER_WORD;
      int bit = site % SITES_PER_WORD;
      noise[Lanes.PAD + site] =
          major * (1 | ((majorSigns[word] << bit) >> 63))
              + minor * (1 | ((minorSigns[word] << bit) >> 63));
    }
  }

  @Override
  public void multiplyBySite(double[] field, double[] factors) {
    for (int i = 0; i < factors.length; i += 2) {
      multiply(field, Lanes.PAD + i, 1, factors[i], factors[i + 1]);
    }
  }

  @Override
  public void addProduct(
      double[] out, int outAt, double scale, double[] a, int aAt, double[] b, int bAt, int length) {
    for (int i = 0; i < length; i++) {
      out[outAt + i] += scale * a[aAt + i] * b[bAt + i];
    }
  }

  @Override
  public void centre(double[] x, double[] mean, int meanAt, double weight, int length) {
    for (int i = 0; i < length; i++) {
      x[i] -= mean[meanAt + i];
      mean[meanAt + i] += weight * x[i];
    }
  }

  @Override
  public RowProgram.Runner newRunner(RowProgram program) {
    return new ScalarRunner(program);
  }
}
