package org.sqhd.engine.numerics.fourier;

import java.util.Arrays;
import org.sqhd.engine.lattice.ComplexField;

/** Fourier operations along one axis of a single field. Not for use by two threads at once. */
public final class AxisFourier {
  /** Lines that lie side by side are copied together, so that no cache line is fetched twice. */
  private static final int ABREAST = 16;

  private final Lines lines;
  private final Fft fft;
  private final double[][] rings;

  public AxisFourier(Lines lines) {
    this.lines = lines;
    fft = new Fft(lines.ringSize());
    rings = new double[Math.min(ABREAST, lines.stride())][2 * lines.ringSize()];
  }

  /** Where a field lies: site s is (re[reStart + s step], im[imStart + s step]). */
  public record View(double[] re, int reStart, double[] im, int imStart, int step) {
    public static View of(ComplexField field) {
      return new View(field.re(), 0, field.im(), 0, 1);
    }
  }

  /** Multiplies each plane wave of each ring by its factor. */
  public void filter(View field, ComplexField factors) {
    for (int line = 0, count; line < lines.count(); line += count) {
      count = gather(field, line);
      for (int i = 0; i < count; i++) {
        double[] ring = rings[i];
        fft.forward(ring);
        for (int k = 0; k < factors.sites(); k++) {
          double re = ring[2 * k];
          double im = ring[2 * k + 1];
          ring[2 * k] = re * factors.re()[k] - im * factors.im()[k];
          ring[2 * k + 1] = re * factors.im()[k] + im * factors.re()[k];
        }
        fft.backward(ring);
      }
      scatter(field, line, count, 1.0 / lines.ringSize(), 0);
    }
  }

  /** The unitary change between sites and modes. The sine transform is its own inverse. */
  void transform(View field, boolean toModes) {
    transform(field, field, toModes);
  }

  /** The same into another field. */
  void transform(View field, View into, boolean toModes) {
    double scale = 1 / Math.sqrt(lines.ringSize());
    for (int line = 0, count; line < lines.count(); line += count) {
      count = gather(field, line);
      for (int i = 0; i < count; i++) {
        if (toModes || lines.odd()) {
          fft.forward(rings[i]);
        } else {
          fft.backward(rings[i]);
        }
      }
      // The odd extension transforms to -2i Σ f sin.
      scatter(into, line, count, lines.odd() ? 0 : scale, lines.odd() ? scale : 0);
    }
  }

  /**
   * Σ|F|² of each mode over the lines. It leaves out those whose Σ|f|² is at most {@code least}.
   */
  double[] spectrum(View field, double least) {
    double[] spectrum = new double[lines.points()];
    for (int line = 0, count; line < lines.count(); line += count) {
      count = gather(field, line);
      for (int i = 0; i < count; i++) {
        double[] ring = rings[i];
        if (squaredNorm(ring) > least) {
          fft.forward(ring);
          for (int k = 0, r = 2 * lines.ringOffset(); k < spectrum.length; k++, r += 2) {
            spectrum[k] += (ring[r] * ring[r] + ring[r + 1] * ring[r + 1]) / lines.ringSize();
          }
        }
      }
    }
    return spectrum;
  }

  private static double squaredNorm(double[] ring) {
    double re = 0;
    double im = 0;
    for (int r = 0; r < ring.length; r += 2) {
      re += ring[r] * ring[r];
      im += ring[r + 1] * ring[r + 1];
    }
    return re + im;
  }

  /** Fills the rings from that line and its neighbours, and returns how many. */
  private int gather(View field, int line) {
    int count = Math.min(rings.length, lines.stride() - line % lines.stride());
    int points = lines.points();
    int step = lines.stride() * field.step();
    int start = lines.firstSite(line) * field.step();
    for (int j = 0, r = 2 * lines.ringOffset(); j < points; j++, r += 2, start += step) {
      for (int i = 0, at = start; i < count; i++, at += field.step()) {
        rings[i][r] = field.re()[field.reStart() + at];
        rings[i][r + 1] = field.im()[field.imStart() + at];
      }
    }
    for (int i = 0; i < count && lines.odd(); i++) {
      double[] ring = rings[i];
      Arrays.fill(ring, 0, 2, 0);
      Arrays.fill(ring, 2 * points + 2, 2 * points + 4, 0);
      for (int r = 2; r <= 2 * points; r += 2) {
        ring[ring.length - r] = -ring[r];
        ring[ring.length - r + 1] = -ring[r + 1];
      }
    }
    return count;
  }

  /** Writes that many rings, times (x + iy), back. */
  private void scatter(View field, int line, int count, double x, double y) {
    int step = lines.stride() * field.step();
    int start = lines.firstSite(line) * field.step();
    for (int j = 0, r = 2 * lines.ringOffset(); j < lines.points(); j++, r += 2, start += step) {
      for (int i = 0, at = start; i < count; i++, at += field.step()) {
        field.re()[field.reStart() + at] = rings[i][r] * x - rings[i][r + 1] * y;
        field.im()[field.imStart() + at] = rings[i][r] * y + rings[i][r + 1] * x;
      }
    }
  }
}
