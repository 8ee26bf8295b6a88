package org.sqhd.engine.lattice;

import java.util.Arrays;
import java.util.stream.Stream;
import org.hipparchus.util.FastMath;

/** A complex number at each site or mode. */
public record ComplexField(double[] re, double[] im) {
  public static ComplexField zeros(int sites) {
    return new ComplexField(new double[sites], new double[sites]);
  }

  /** A field for each of that many components. */
  public static ComplexField[] zeros(int components, int sites) {
    return Stream.generate(() -> zeros(sites)).limit(components).toArray(ComplexField[]::new);
  }

  /** The Madelung map: sqrt(ρ) exp(iS). */
  public static ComplexField madelung(double[] density, double[] phase) {
    ComplexField field = zeros(density.length);
    for (int site = 0; site < density.length; site++) {
      double amplitude = Math.sqrt(density[site]);
      boolean real = phase[site] == 0;
      field.re[site] = real ? amplitude : amplitude * FastMath.cos(phase[site]);
      field.im[site] = real ? 0 : amplitude * FastMath.sin(phase[site]);
    }
    return field;
  }

  public int sites() {
    return re.length;
  }

  /** |f|² at a site. */
  public double squaredModulus(int site) {
    return re[site] * re[site] + im[site] * im[site];
  }

  /** Re(conj(f) g) at a site. */
  public double dot(ComplexField g, int site) {
    return re[site] * g.re[site] + im[site] * g.im[site];
  }

  /** Im(conj(f) g) at a site. */
  public double cross(ComplexField g, int site) {
    return re[site] * g.im[site] - im[site] * g.re[site];
  }

  public void clear() {
    Arrays.fill(re, 0);
    Arrays.fill(im, 0);
  }

  public void copyFrom(ComplexField source) {
    System.arraycopy(source.re, 0, re, 0, re.length);
    System.arraycopy(source.im, 0, im, 0, im.length);
  }

  /** Sets a site to source × (x + iy); the source may be this field. */
  public void setProduct(int site, ComplexField source, double x, double y) {
    double real = source.re[site] * x - source.im[site] * y;
    im[site] = source.re[site] * y + source.im[site] * x;
    re[site] = real;
  }
}
