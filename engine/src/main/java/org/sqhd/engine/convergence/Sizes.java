package org.sqhd.engine.convergence;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Frames;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.watch.Probes;

/** How large a series, or an error of it, is. */
final class Sizes {
  /** Ratios and phases are left out where the density is below this share of its peak. */
  private static final double THIN = 1e-3;

  private final Lattice lattice;
  private final Series series;
  private final Optional<Series> densities;

  /** {@code all} holds the density of the series' component, if that is known. */
  Sizes(Lattice lattice, Series series, List<Series> all) {
    this.lattice = lattice;
    this.series = series;
    boolean ratio =
        (series.correlation() || series.is(Quantity.PHASE) || series.is(Quantity.VELOCITY))
            && series.quantity().orElseThrow().domain() == Quantity.Domain.SITES;
    String prefix = series.observable().substring(0, series.observable().indexOf('.') + 1);
    densities =
        all.stream()
            .filter(other -> ratio && other.name().equals(prefix + Quantity.DENSITY.key()))
            .findFirst();
  }

  /** The observable with the densities that its sizes need. */
  static Stream<Observable> withDensity(Observable observable) {
    return Stream.of(
        observable instanceof Observable.OfComponent own
            ? new Observable.OfComponent(own.name(), own.component(), Quantity.DENSITY)
            : Quantity.DENSITY,
        observable);
  }

  /** The largest modulus, or for a correlation the largest departure from 1. */
  double value() {
    double origin = series.correlation() ? 1 : 0;
    return largest(
        index -> {
          Frame frame = series.frames().get(index);
          double[] sizes = frame.real().value().clone();
          for (int i = 0; i < sizes.length; i++) {
            double re = sizes[i] - origin;
            double im = frame.imaginary().isPresent() ? frame.imaginary().get().value()[i] : 0;
            sizes[i] = Math.sqrt(re * re + im * im);
          }
          return sizes;
        });
  }

  double samplingError() {
    return largest(frame -> series.frames().get(frame).real().error());
  }

  /** The largest finite one of each frame's numbers, where they mean something. */
  double largest(IntFunction<double[]> numbers) {
    boolean mirrored = series.is(Quantity.G1_OPPOSITE) || series.is(Quantity.G2_OPPOSITE);
    List<Frame> known = densities.map(Series::frames).orElse(Frames.NONE);
    double largest = 0;
    for (int frame = 0; frame < series.frames().size(); frame++) {
      double[] values = numbers.apply(frame);
      double[] density = frame < known.size() ? known.get(frame).real().value() : new double[0];
      double thin = density.length == 0 ? 0 : THIN * density[Probes.peak(density)];
      for (int i = 0; i < values.length; i++) {
        boolean meant =
            density.length == 0
                || (density[i] > thin && (!mirrored || density[lattice.opposite(i)] > thin));
        if (meant && Double.isFinite(values[i])) {
          largest = Math.max(largest, values[i]);
        }
      }
    }
    return largest;
  }
}
