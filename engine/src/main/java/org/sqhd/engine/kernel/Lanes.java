package org.sqhd.engine.kernel;

import java.util.Arrays;
import org.sqhd.engine.lattice.ComplexField;

/**
 * The memory layout of a group of trajectories, one in each SIMD lane: [site][re, im][lane] for a
 * field, [site][lane] for noise.
 */
public record Lanes(int count) {
  /** The most lanes of any kernel. Batches are multiples of it. */
  public static final int MOST = 8;

  /**
   * Unused doubles at the start of an array. Six fill a cache line with the 16-byte header, so that
   * under -XX:ObjectAlignmentInBytes=64 no vector straddles two. The other 64 kB catch the
   * prefetches that run past the end of the array before, which may be another worker's.
   */
  public static final int PAD = 6 + 8192;

  public static void clear(double[] field) {
    Arrays.fill(field, PAD, field.length, 0);
  }

  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, PAD, to, PAD, from.length - PAD);
  }

  public double[] newField(int sites) {
    return new double[PAD + 2 * count * sites];
  }

  public double[] newNoise(int sites) {
    return new double[PAD + count * sites];
  }

  public int sites(double[] field) {
    return (field.length - PAD) / (2 * count);
  }

  /** The index of a real part; the imaginary part is {@code count} further on. */
  public int at(int site, int lane) {
    return PAD + 2 * count * site + lane;
  }

  public int noiseAt(int site, int lane) {
    return PAD + count * site + lane;
  }

  public void read(double[] field, int lane, ComplexField into) {
    double[] re = into.re();
    double[] im = into.im();
    for (int site = 0, at = at(0, lane); site < re.length; site++, at += 2 * count) {
      re[site] = field[at];
      im[site] = field[at + count];
    }
  }

  public void write(ComplexField from, double[] field, int lane) {
    double[] re = from.re();
    double[] im = from.im();
    for (int site = 0, at = at(0, lane); site < re.length; site++, at += 2 * count) {
      field[at] = re[site];
      field[at + count] = im[site];
    }
  }
}
