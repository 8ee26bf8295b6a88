package org.sqhd.engine.fourier;

import java.util.Arrays;
import org.sqhd.engine.lattice.ComplexField;

/** Fourier operations along one axis of a single field. Not for use by two threads at once. */
public final class AxisFourier {
  private final Lines lines;
  private final Fft fft;
  private final double[] ring;

  public AxisFourier(Lines lines) {
    this.lines = lines;
    fft = new Fft(lines.ringSize());
    ring = new double[2 * lines.ringSize()];
  }

  /** Where a field lies: site s is (re[reStart + s step], im[imStart + s step]). */
  public record View(double[] re, int reStart, double[] im, int imStart, int step) {
    public static View of(ComplexField field) {
      return new View(field.re(), 0, field.im(), 0, 1);
    }
  }

  /** Multiplies each plane wave of each ring by its factor. */
  public void filter(View field, ComplexField factors) {
    for (int line = 0; line < lines.count(); line++) {
      gather(field, line);
      fft.forward(ring);
      for (int k = 0; k < factors.sites(); k++) {
        double re = ring[2 * k];
        double im = ring[2 * k + 1];
        ring[2 * k] = re * factors.re()[k] - im * factors.im()[k];
        ring[2 * k + 1] = re * factors.im()[k] + im * factors.re()[k];
      }
      fft.backward(ring);
      scatter(field, line, 1.0 / lines.ringSize(), 0);
    }
  }

  /** The unitary change between sites and modes. The sine transform is its own inverse. */
  void transform(View field, boolean toModes) {
    double scale = 1 / Math.sqrt(lines.ringSize());
    for (int line = 0; line < lines.count(); line++) {
      gather(field, line);
      if (toModes || lines.odd()) {
        fft.forward(ring);
      } else {
        fft.backward(ring);
      }
      // The odd extension transforms to -2i Σ f sin.
      scatter(field, line, lines.odd() ? 0 : scale, lines.odd() ? scale : 0);
    }
  }

  private void gather(View field, int line) {
    int points = lines.points();
    int step = lines.stride() * field.step();
    int at = lines.firstSite(line) * field.step();
    for (int j = 0, r = 2 * lines.ringOffset(); j < points; j++, r += 2, at += step) {
      ring[r] = field.re()[field.reStart() + at];
      ring[r + 1] = field.im()[field.imStart() + at];
    }
    if (lines.odd()) {
      Arrays.fill(ring, 0, 2, 0);
      Arrays.fill(ring, 2 * points + 2, 2 * points + 4, 0);
      for (int r = 2; r <= 2 * points; r += 2) {
        ring[ring.length - r] = -ring[r];
        ring[ring.length - r + 1] = -ring[r + 1];
      }
    }
  }

  /** Writes the ring times (x + iy) back. */
  private void scatter(View field, int line, double x, double y) {
    int step = lines.stride() * field.step();
    int at = lines.firstSite(line) * field.step();
    for (int j = 0, r = 2 * lines.ringOffset(); j < lines.points(); j++, r += 2, at += step) {
      field.re()[field.reStart() + at] = ring[r] * x - ring[r + 1] * y;
      field.im()[field.imStart() + at] = ring[r] * y + ring[r + 1] * x;
    }
  }
}
