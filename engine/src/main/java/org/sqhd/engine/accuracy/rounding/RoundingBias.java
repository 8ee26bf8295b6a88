package org.sqhd.engine.accuracy.rounding;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.hipparchus.distribution.continuous.TDistribution;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.numerics.storage.StateFormat;
import org.sqhd.engine.numerics.storage.StateInput;
import org.sqhd.engine.numerics.storage.StateOutput;
import org.sqhd.engine.observable.SnapshotLayout;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Snapshot;

/**
 * The shifts of a run's means that single precision causes. Only a difference that the blocks agree
 * on counts: chaos makes any rounding grow until a trajectory is another one, which is no error.
 */
public final class RoundingBias {
  private static final StateFormat FORMAT = new StateFormat("bias of rounding", 1);

  /** The chance that scatter passes for a shift, among the entries, and among their means. */
  private static final double FALSE_ALARM = 1e-3;

  /** A shift matters from this share of the standard error on. */
  private static final double MATTERS = 0.5;

  /** The share of a series' size that lies beyond the digits of a float. */
  private static final double LAST_DIGITS = 1e-6;

  /**
   * @param size the largest value of the whole series
   * @param shifts for the {@link Place#compared} entries; 0 where none was found
   */
  private record Shifts(Place place, double size, double[] shifts) {}

  private final List<Shifts> found;

  private RoundingBias(List<Shifts> found) {
    this.found = found;
  }

  /** From the same blocks in either precision, at the first {@code samples} samples. */
  public static RoundingBias between(BlockValues single, BlockValues exact, int samples) {
    List<Place> places = exact.values.keySet().stream().filter(p -> p.sample() < samples).toList();
    Map<String, Double> sizes = sizes(exact, places);
    Map<String, Double> rounded = sizes(single, places);
    double entries = places.stream().mapToDouble(p -> blocks(exact, p)[0].length).sum();
    double ofEntry = threshold(exact.blocks, entries);
    double ofMean = threshold(exact.blocks, places.size());
    List<Shifts> found = new ArrayList<>();
    for (Place place : places) {
      double size = sizes.getOrDefault(place.series(), 0.0);
      // A series that a symmetry makes zero is nothing but rounding, in either precision.
      if (size <= LAST_DIGITS * rounded.getOrDefault(place.series(), 0.0)) {
        continue;
      }
      double[][] a = blocks(single, place);
      double[][] b = blocks(exact, place);
      double[] shifts = new double[a[0].length];
      Arrays.setAll(shifts, i -> shift(a, b, i, i < shifts.length - 1 ? ofEntry : ofMean));
      if (Arrays.stream(shifts).anyMatch(shift -> shift != 0)) {
        found.add(new Shifts(place, size, shifts));
      }
    }
    return new RoundingBias(found);
  }

  private static double[][] blocks(BlockValues values, Place place) {
    return Optional.ofNullable(values.values.get(place)).orElseThrow();
  }

  /** The largest entry of each series, by the median of the blocks: a ratio of few has outliers. */
  private static Map<String, Double> sizes(BlockValues values, List<Place> places) {
    Map<String, Double> sizes = new HashMap<>();
    for (Place place : places) {
      double[][] blocks = blocks(values, place);
      double[] entry = new double[blocks.length];
      for (int i = 0; i < blocks[0].length; i++) {
        for (int block = 0; block < blocks.length; block++) {
          entry[block] = Math.abs(blocks[block][i]);
        }
        Arrays.sort(entry);
        if (Double.isFinite(entry[entry.length / 2])) {
          sizes.merge(place.series(), entry[entry.length / 2], Math::max);
        }
      }
    }
    return sizes;
  }

  /** Student's t for so many comparisons, after Bonferroni. */
  private static double threshold(int blocks, double comparisons) {
    double tail = FALSE_ALARM / 2 / Math.max(1, comparisons);
    return -new TDistribution(blocks - 1).inverseCumulativeProbability(tail);
  }

  /** The mean difference, if it is more than so many of its standard errors; else 0. */
  private static double shift(double[][] a, double[][] b, int entry, double threshold) {
    int n = a.length;
    double mean = 0;
    for (int block = 0; block < n; block++) {
      mean += (a[block][entry] - b[block][entry]) / n;
    }
    double squares = 0;
    for (int block = 0; block < n; block++) {
      double deviation = (a[block][entry] - b[block][entry]) / mean - 1;
      squares += deviation * deviation;
    }
    return threshold * Math.sqrt(squares / (n * (n - 1.0))) < 1 ? Math.abs(mean) : 0;
  }

  /** The results, with the shifts held to the sampling error that those totals have reached. */
  public Results judge(
      Results results, Problem problem, SnapshotLayout layout, List<Snapshot> totals) {
    Map<String, Double> bySeries = new LinkedHashMap<>();
    for (Shifts one : found) {
      Place place = one.place;
      if (place.sample() < totals.size() && layout.count(totals.get(place.sample())) > 1) {
        List<Snapshot> total = List.of(totals.get(place.sample()));
        for (Series series : layout.series(total, o -> o.key().equals(place.observable()))) {
          if (series.name().equals(place.series())) {
            double errors = inErrors(one, place.in(series.frames().get(0)), problem);
            bySeries.merge(series.name(), errors, Math::max);
          }
        }
      }
    }
    Map<String, Double> diagnostics = new TreeMap<>(results.diagnostics());
    if (!results.series().isEmpty()) {
      diagnostics.put("rounding_bias", bySeries.values().stream().reduce(0.0, Math::max));
    }
    List<Warning> warnings = new ArrayList<>(results.warnings());
    bySeries.values().removeIf(errors -> errors <= MATTERS);
    if (!bySeries.isEmpty()) {
      List<String> named = new ArrayList<>();
      bySeries.forEach((name, errors) -> named.add(name + " (" + Warning.percent(errors) + ")"));
      warnings.add(
          Warning.of(
              "precision",
              "Against double precision on the same noise, single precision shifts these by so"
                  + " much of their sampling error, or of time.tolerance if they have none: %s."
                  + " Run with ensemble.precision = double.",
              String.join(", ", named)));
    }
    return new Results(results.series(), warnings, diagnostics);
  }

  /** The largest shift over its error. A frame that nothing scatters has the time step's. */
  private static double inErrors(Shifts one, Estimate estimate, Problem problem) {
    double[] errors = Place.compared(estimate.error());
    double digits = LAST_DIGITS * one.size;
    boolean scattered = Arrays.stream(errors).anyMatch(error -> error > digits / 10);
    double least = scattered ? digits / MATTERS : problem.time().checks().tolerance() * one.size;
    double largest = 0;
    for (int i = 0; i < Math.min(errors.length, one.shifts.length); i++) {
      if (Double.isFinite(errors[i])) {
        largest = Math.max(largest, one.shifts[i] / Math.max(errors[i], least));
      }
    }
    return largest;
  }

  public SavedState save() {
    return FORMAT.write(this::write);
  }

  /** Empty if that is not what {@link #save} gave. */
  public static Optional<RoundingBias> read(SavedState saved) {
    return FORMAT.readIfSound(saved, RoundingBias::read);
  }

  private static RoundingBias read(StateInput saved) throws IOException {
    DataInput in = saved.data();
    List<Shifts> found = new ArrayList<>();
    while (saved.remaining() > 0) {
      Place place = new Place(in.readUTF(), in.readUTF(), in.readInt(), in.readBoolean());
      found.add(new Shifts(place, in.readDouble(), saved.doubles()));
    }
    return new RoundingBias(found);
  }

  private void write(StateOutput saved) throws IOException {
    DataOutput out = saved.data();
    for (Shifts one : found) {
      out.writeUTF(one.place.observable());
      out.writeUTF(one.place.series());
      out.writeInt(one.place.sample());
      out.writeBoolean(one.place.imaginary());
      out.writeDouble(one.size);
      saved.doubles(one.shifts);
    }
  }
}
