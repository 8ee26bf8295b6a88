package org.sqhd.engine.mps;

import static org.sqhd.engine.mps.Forecast.when;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sqhd.engine.mps.dmrg.GroundReport;
import org.sqhd.engine.mps.hubbard.Limits;
import org.sqhd.engine.mps.hubbard.Occupations;
import org.sqhd.engine.mps.measurement.Readout;
import org.sqhd.engine.mps.state.TruncationError;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.result.Warning;

/**
 * What the samples so far say about a run's accuracy.
 *
 * @param readouts at least one
 */
record Accuracy(MpsSimulation simulation, List<Readout> readouts, List<Series> series) {
  static final String OCCUPATION = "mps-occupation";
  static final String RING = "mps-ring";

  /** The probability of a full site from which the limit shows in g2. */
  static final double AT_LIMIT = 1e-5;

  /** The estimated error in g2 that is worth a warning. */
  private static final double G2_ERROR = 0.005;

  /** A weight w dropped on each site changes g2 by up to about this times sqrt(w)/n. */
  private static final double SENSITIVITY = 0.6;

  /** A dropped state lies about this far above the ground state, in units of J. */
  private static final double DROPPED_ENERGY = 5;

  /** The step error worth a warning, as a share of an observable's largest value. */
  private static final double STEP_ERROR = 1e-3;

  private Readout last() {
    return readouts.get(readouts.size() - 1);
  }

  Map<String, Double> diagnostics() {
    TruncationError truncationError = last().truncationError();
    Map<String, Double> diagnostics = new LinkedHashMap<>();
    diagnostics.put("discarded_weight", truncationError.discarded());
    diagnostics.put("largest_discarded_weight", truncationError.largest());
    diagnostics.put("cutoff", simulation.limits().cutoff());
    diagnostics.put("bond_dimension", (double) truncationError.bondDimension());
    diagnostics.put("bond_dimension_limit", (double) simulation.limits().bondDimension());
    diagnostics.put("largest_occupation", (double) truncationError.occupation());
    diagnostics.put("occupation_limit", (double) simulation.limits().occupation());
    diagnostics.put("occupation_limit_weight", atLimit());
    if (simulation.model().periodic()) {
      diagnostics.put("distant_correlation", distantCorrelation());
    }
    if (simulation.ground().isPresent()) {
      GroundReport ground = last().ground();
      double hopping = simulation.model().hopping();
      diagnostics.put("ground_state_energy", ground.energy() * hopping);
      diagnostics.put("ground_state_energy_variance", ground.variance() * hopping * hopping);
      diagnostics.put("ground_state_variance_per_site", variancePerSite());
      diagnostics.put("ground_state_sweeps", (double) ground.sweeps());
    }
    return diagnostics;
  }

  List<Warning> warnings() {
    return Stream.of(truncation(), occupation(), groundState(), ring(), lowDensity(), stepError())
        .flatMap(Optional::stream)
        .toList();
  }

  /** The error in g2 to expect from a weight lost on each site. */
  private double g2Error(double weightPerSite) {
    double n = Occupations.typical(readouts.get(0).occupations());
    return SENSITIVITY * Math.sqrt(weightPerSite) / Math.min(1, n);
  }

  private Optional<Warning> truncation() {
    TruncationError truncationError = last().truncationError();
    Limits limits = simulation.limits();
    double error = g2Error(truncationError.discarded() / simulation.model().cell());
    boolean full = truncationError.bondDimension() == limits.bondDimension();
    return when(
        error > G2_ERROR,
        "mps-truncation",
        "Truncation discarded a weight of %.2g, at a bond dimension of %d and a cutoff of %.2g, so"
            + " g2 may be off by %.1g or more. %s, and see whether the results change.",
        truncationError.discarded(),
        truncationError.bondDimension(),
        limits.cutoff(),
        error,
        full ? "Raise mps.bond-dimension" : "Lower mps.cutoff");
  }

  /** A limit that all the atoms together cannot pass is no limit. */
  private double atLimit() {
    double atoms =
        simulation.model().fixedNumber()
            ? Math.rint(Arrays.stream(simulation.occupations()).sum())
            : Double.POSITIVE_INFINITY;
    return simulation.limits().occupation() < atoms ? last().truncationError().atLimit() : 0;
  }

  private Optional<Warning> occupation() {
    return when(
        atLimit() > AT_LIMIT,
        OCCUPATION,
        "A site is at the occupation limit of %d with probability %.2g, so the limit changes the"
            + " gas. Raise mps.max-occupation.",
        simulation.limits().occupation(),
        atLimit());
  }

  /** In units of J². */
  private double variancePerSite() {
    return last().ground().variance() / simulation.model().sites();
  }

  private Optional<Warning> groundState() {
    GroundReport ground = last().ground();
    return when(
        !ground.settled() || g2Error(variancePerSite()) / DROPPED_ENERGY > G2_ERROR,
        "mps-ground-state",
        "The ground state is not converged: after %d sweeps its energy variance is %.2g J² a site."
            + " %s",
        ground.sweeps(),
        variancePerSite(),
        ground.settled()
            ? "Raise mps.bond-dimension or lower mps.cutoff."
            : "Its energy was still falling; use fewer grid.points, or raise mps.cutoff.");
  }

  private double distantCorrelation() {
    return readouts.stream().mapToDouble(Readout::distantCorrelation).max().orElse(0);
  }

  private Optional<Warning> ring() {
    return readouts.stream()
        .filter(readout -> readout.distantCorrelation() > G2_ERROR)
        .findFirst()
        .map(
            first ->
                Warning.of(
                    RING,
                    "By t = %.3g correlations reach half way round the ring, with |g2 - 1| up to"
                        + " %.2g. The infinite chain that mps evolves differs from the ring by"
                        + " about that much, first for the farthest pairs. Use more grid.points at"
                        + " the same spacing, a shorter time.end, or grid.boundary = walls.",
                    first.time(),
                    distantCorrelation()));
  }

  private Optional<Warning> lowDensity() {
    List<String> names =
        series.stream()
            .filter(
                one ->
                    one.frames().stream()
                        .anyMatch(f -> Arrays.stream(f.real().value()).anyMatch(Double::isNaN)))
            .map(Series::name)
            .toList();
    return when(
        !names.isEmpty(),
        "low-density",
        "Where the density is too low for the truncation to resolve them, values of %s are NaN. A"
            + " lower mps.cutoff reaches further into the tails.",
        String.join(", ", names));
  }

  private Optional<Warning> stepError() {
    List<String> names = new ArrayList<>();
    for (Series one : series) {
      double size = largest(one.frames().stream().map(frame -> frame.real().value()));
      double error = largest(one.frames().stream().flatMap(frame -> frame.stepError().stream()));
      if (error > STEP_ERROR * size) {
        names.add(one.name());
      }
    }
    return when(
        !names.isEmpty(),
        "step-error",
        "Halving the time step changes %s by more than 0.1%%. Doubling time.steps cuts the"
            + " splitting's error 16 times; if step_error stays, lower mps.cutoff.",
        String.join(", ", names));
  }

  private static double largest(Stream<double[]> arrays) {
    return arrays
        .flatMapToDouble(Arrays::stream)
        .map(Math::abs)
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }
}
