package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.List;
import jdk.incubator.vector.DoubleVector;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.numerics.fourier.Lines;

/**
 * Maps each line of a field in lanes. A line that is not already a contiguous, smooth ring is
 * copied into one, which also keeps power-of-two strides from crowding a few cache sets.
 */
final class VectorFilter implements Filter {
  /** Lines that lie side by side are copied together, so that memory is read in longer runs. */
  private static final int ABREAST = 8;

  private final RingMap map;
  private final Lines lines;
  private final boolean inPlace;
  private final int abreast;
  private final double[] rings;

  VectorFilter(RingMap map) {
    this.map = map;
    lines = map.lines();
    inPlace = map.inPlace() && lines.stride() == 1;
    abreast = abreast(lines.stride(), map.pitch());
    rings = new double[inPlace ? 0 : Lanes.PAD + abreast * map.pitch()];
  }

  /** As many rings as lie side by side and fit one array. */
  static int abreast(int stride, int pitch) {
    return Math.min(Math.min(ABREAST, stride), Lanes.LARGEST_ARRAY / pitch);
  }

  /** With a factor for each entry, read anew each time, once these axes are turned to modes. */
  static Filter overAxes(List<Lines> axes, ComplexField factors) {
    double scale = RingMap.normalisation(axes);
    Filter[] there = transforms(axes, true);
    Filter[] back = transforms(axes, false);
    return field -> {
      for (Filter transform : there) {
        transform.apply(field);
      }
      multiply(field, factors.re(), factors.im(), scale);
      for (int i = back.length - 1; i >= 0; i--) {
        back[i].apply(field);
      }
    };
  }

  private static Filter[] transforms(List<Lines> axes, boolean toModes) {
    return axes.stream()
        .map(lines -> new VectorFilter(RingMap.transform(lines, toModes)))
        .toArray(Filter[]::new);
  }

  private static void multiply(double[] field, double[] x, double[] y, double scale) {
    for (int site = 0; site < x.length; site++) {
      int at = Lanes.PAD + site * SITE;
      DoubleVector re = DoubleVector.fromArray(DOUBLES, field, at);
      DoubleVector im = DoubleVector.fromArray(DOUBLES, field, at + LANES);
      re.mul(scale * x[site]).sub(im.mul(scale * y[site])).intoArray(field, at);
      re.mul(scale * y[site]).add(im.mul(scale * x[site])).intoArray(field, at + LANES);
    }
  }

  @Override
  public void apply(double[] field) {
    if (inPlace) {
      for (int line = 0; line < lines.count(); line++) {
        map.apply(field, Lanes.PAD + line * lines.points() * SITE);
      }
      return;
    }
    for (int line = 0, count; line < lines.count(); line += count) {
      count = Math.min(abreast, lines.stride() - line % lines.stride());
      mapCopies(field, Lanes.PAD + lines.firstSite(line) * SITE, count);
    }
  }

  private void mapCopies(double[] field, int start, int count) {
    int step = lines.stride() * SITE;
    int pitch = map.pitch();
    int[] results = map.results();
    for (int j = 0, at = Lanes.PAD + map.input(); j < results.length; j++, at += SITE) {
      Tiles.copy(field, start + j * step, SITE, rings, at, pitch, count, 1);
    }
    for (int ring = 0; ring < count; ring++) {
      map.apply(rings, Lanes.PAD + ring * pitch);
    }
    for (int j = 0; j < results.length; j++) {
      Tiles.copy(rings, Lanes.PAD + results[j], pitch, field, start + j * step, SITE, count, 1);
    }
  }
}
