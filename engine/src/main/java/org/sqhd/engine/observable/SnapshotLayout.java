package org.sqhd.engine.observable;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.sqhd.engine.kernel.RowArithmetic;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Coordinate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.simulation.Snapshot;

/** Where a problem's moments lie in the snapshot of each sample, and what they estimate. */
public final class SnapshotLayout {
  /** Richardson: a second-order scheme's error is 4/3 of its change when the step is halved. */
  private static final double RICHARDSON = 4.0 / 3;

  private final Problem problem;
  private final Estimators estimators;
  private final List<Measures.Named> series;
  private final Plan early;
  private final Plan last;

  /** The series kept at a sample, and their tallies. Diagnostics follow the series in ALL. */
  private record Plan(List<Measures.Named> kept, Map<Subset, Tally> tallies, int length) {
    Tally tally(Subset subset) {
      return Objects.requireNonNull(tallies.get(subset));
    }
  }

  /** The layout for a gas whose density is at most about {@code peakDensity}. */
  public SnapshotLayout(Problem problem, Estimators estimators, double peakDensity) {
    this.problem = problem;
    this.estimators = estimators;
    series = Measures.of(problem, estimators);
    early = plan(0, peakDensity);
    last = plan(problem.time().samples(), peakDensity);
  }

  /** An upper bound on the doubles in one sample's snapshot, found without allocating. */
  public static long length(Problem problem, Estimators estimators, int sample) {
    long length = 1;
    for (Observable observable : problem.output().observables()) {
      if (problem.output().keeps(observable, sample, problem.time())) {
        length += Measures.length(observable, problem.lattice(), estimators);
      }
    }
    long dominance =
        estimators.heavyTails() ? new Dominance(problem.lattice().sites(), 1).shape().length() : 0;
    return length * (problem.time().checkStep() ? 3 : 1)
        + SampleDiagnostics.MEASURE.shape().length()
        + SampleDiagnostics.MAXIMA
        + dominance;
  }

  /** The bytes in the snapshots of all samples. */
  public static long bytes(Problem problem, Estimators estimators) {
    int samples = problem.time().samples();
    double doubles =
        (double) samples * length(problem, estimators, 0) + length(problem, estimators, samples);
    return (long) Math.min(Double.BYTES * doubles, 0x1p56);
  }

  private Plan plan(int sample, double peakDensity) {
    List<Measures.Named> kept =
        series.stream()
            .filter(s -> problem.output().keeps(s.observable(), sample, problem.time()))
            .toList();
    List<Measure> measures = kept.stream().map(Measures.Named::measure).toList();
    List<Measure> all = new ArrayList<>(measures);
    all.add(SampleDiagnostics.MEASURE);
    if (estimators.heavyTails()) {
      all.add(new Dominance(problem.lattice().sites(), peakDensity));
    }
    Map<Subset, Tally> tallies = new EnumMap<>(Subset.class);
    int length = 0;
    for (Subset subset : problem.time().checkStep() ? Subset.values() : new Subset[] {Subset.ALL}) {
      Tally tally = new Tally(length, subset == Subset.ALL ? all : measures);
      tallies.put(subset, tally);
      length = tally.end();
    }
    return new Plan(kept, tallies, length + SampleDiagnostics.MAXIMA);
  }

  private Plan planAt(int sample) {
    return sample == problem.time().samples() ? last : early;
  }

  public int length(int sample) {
    return planAt(sample).length();
  }

  public Snapshot empty(int sample) {
    return new Snapshot(sample, new double[length(sample)]);
  }

  /** Returns the snapshot, or throws an {@link ArithmeticException} if it has overflowed. */
  public Snapshot requireFinite(Snapshot snapshot) {
    for (double moment : snapshot.moments()) {
      if (!Double.isFinite(moment)) {
        throw new ArithmeticException(
            "the fields overflowed by t = "
                + problem.time().sampleTime(snapshot.sample())
                + "; use more time.steps, or an earlier time.end if the gas is unstable");
      }
    }
    return snapshot;
  }

  /** A worker's means of adding readings to snapshots. */
  public Recorder newRecorder(RowArithmetic math) {
    int sites = problem.lattice().sites();
    double[][] values = new double[4][Math.max(sites, SampleDiagnostics.MEASURE.shape().columns())];
    Measure.Workspace workspace =
        new Measure.Workspace(math, math.newPairMoments(), new double[sites]);
    return (snapshot, subset, readings, count) -> {
      planAt(snapshot.sample())
          .tally(subset)
          .add(snapshot.moments(), readings, count, values, workspace);
      if (subset == Subset.ALL) {
        SampleDiagnostics.noteMaxima(snapshot.moments(), readings[0]);
      }
    };
  }

  /** Not for use by two threads at once. */
  @FunctionalInterface
  public interface Recorder {
    /** Adds the first {@code count} readings, in order. */
    void add(Snapshot snapshot, Subset subset, Reading[] readings, int count);
  }

  public void merge(Snapshot total, Snapshot part) {
    for (Tally tally : planAt(total.sample()).tallies().values()) {
      tally.merge(total.moments(), part.moments());
    }
    SampleDiagnostics.mergeMaxima(total.moments(), part.moments());
  }

  /** A stored snapshot in this layout: one of the first format gains its maxima, as zeros. */
  public Snapshot migrated(Snapshot stored) {
    int length = length(stored.sample());
    return stored.moments().length == length - SampleDiagnostics.MAXIMA
        ? new Snapshot(stored.sample(), Arrays.copyOf(stored.moments(), length))
        : stored;
  }

  /** The series of the observables wanted, from those snapshots that hold any trajectory. */
  public List<Series> series(List<Snapshot> totals, Predicate<Observable> wanted) {
    List<Series> results = new ArrayList<>();
    for (Measures.Named named : series) {
      if (wanted.test(named.observable())) {
        List<Frame> frames = new ArrayList<>();
        for (Snapshot total : totals) {
          int index = planAt(total.sample()).kept().indexOf(named);
          if (index >= 0 && count(total) > 0) {
            frames.add(frame(total, index));
          }
        }
        List<Coordinate> axes = Coordinates.of(named.observable(), problem.lattice());
        results.add(new Series(named.name(), named.observable(), axes, frames));
      }
    }
    return results;
  }

  /** The trajectories in a snapshot. */
  public double count(Snapshot total) {
    return planAt(total.sample()).tally(Subset.ALL).count(total.moments());
  }

  /** Of a snapshot that holds a trajectory. */
  public SampleDiagnostics diagnostics(Snapshot total) {
    int first = planAt(total.sample()).kept().size();
    double dominance =
        estimators.heavyTails() ? estimate(total, Subset.ALL, first + 1).real().value()[0] : 0;
    return SampleDiagnostics.of(
        estimate(total, Subset.ALL, first), total.moments(), count(total), dominance);
  }

  private Frame frame(Snapshot total, int index) {
    Frame frame = estimate(total, Subset.ALL, index);
    if (!problem.time().checkStep()) {
      return frame;
    }
    Frame coarse = estimate(total, Subset.CHECKED, index);
    Frame fine = estimate(total, Subset.REFINED, index);
    double[] stepError = new double[frame.real().value().length];
    for (int i = 0; i < stepError.length; i++) {
      double re = coarse.real().value()[i] - fine.real().value()[i];
      double im = imaginary(coarse, i) - imaginary(fine, i);
      stepError[i] = RICHARDSON * Math.sqrt(re * re + im * im);
    }
    return new Frame(frame.time(), frame.real(), frame.imaginary(), Optional.of(stepError));
  }

  private static double imaginary(Frame frame, int entry) {
    return frame.imaginary().isPresent() ? frame.imaginary().get().value()[entry] : 0;
  }

  private Frame estimate(Snapshot total, Subset subset, int index) {
    double time = problem.time().sampleTime(total.sample());
    return planAt(total.sample())
        .tally(subset)
        .estimate(index, total.moments(), estimators.sampled(), time);
  }
}
