package org.sqhd.engine.mps.measurement;

import java.util.EnumMap;
import java.util.Map;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.mps.dmrg.GroundReport;
import org.sqhd.engine.mps.hubbard.BoseHubbard;
import org.sqhd.engine.mps.state.TruncationError;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;

/**
 * Where things lie in a sample's snapshot. It starts with the {@link GroundReport}. Then comes a
 * record for the run and, with {@code time.check-step}, another for the run at half the step: the
 * {@code TruncationError}, ⟨n_j⟩, each site's energy over J, the distant ⟨n n'⟩ of a ring, and for
 * each correlation ⟨b† b'⟩ (real parts, then imaginary) or ⟨b† b'† b' b⟩.
 */
public final class SampleLayout {
  /** The sites of a ring from which correlations are followed right round it. */
  private static final int ANCHORS = 12;

  private final Lattice lattice;
  private final int sites;
  private final int origin;
  private final Map<Quantity, Integer> starts = new EnumMap<>(Quantity.class);
  private final int anchorSpacing;
  private final long recordLength;
  private final int runs;

  public SampleLayout(BoseHubbard model, int sample) {
    Problem problem = model.problem();
    lattice = problem.lattice();
    sites = model.sites();
    origin = lattice.origin();
    anchorSpacing = model.periodic() ? (sites + ANCHORS - 1) / ANCHORS : 0;
    long at = TruncationError.LENGTH + (2L + (model.periodic() ? ANCHORS : 0)) * sites;
    for (Quantity quantity : problem.output().quantities()) {
      Quantity stored = MatrixObservables.source(quantity).orElse(quantity);
      boolean kept =
          correlation(stored) && problem.output().keeps(quantity, sample, problem.time());
      if (kept && !starts.containsKey(stored)) {
        starts.put(stored, (int) at);
        at += (coherence(stored) ? 2L : 1L) * pairs(stored);
      }
    }
    recordLength = at;
    runs = runs(problem);
  }

  /** How many evolutions there are; number r takes r + 1 steps for each of the scenario's. */
  public static int runs(Problem problem) {
    return problem.time().checkStep() ? 2 : 1;
  }

  /** Whether it is g1 or a slice of it. */
  static boolean coherence(Quantity observable) {
    return observable == Quantity.G1
        || observable == Quantity.G1_OPPOSITE
        || observable == Quantity.G1_ORIGIN;
  }

  static boolean correlation(Quantity observable) {
    return switch (observable) {
      case G2, G2_SAME, G2_OPPOSITE, G2_ORIGIN -> true;
      default -> coherence(observable);
    };
  }

  /** The doubles in the snapshot; a problem that passes the memory check has under 2³¹. */
  public long size() {
    return GroundReport.LENGTH + runs * recordLength;
  }

  /** Where a run's record starts, with its truncation error. The other places count from there. */
  public int start(int run) {
    return GroundReport.LENGTH + run * (int) recordLength;
  }

  public int occupation(int site) {
    return TruncationError.LENGTH + site;
  }

  public int energy(int site) {
    return TruncationError.LENGTH + sites + site;
  }

  boolean anchor(int site) {
    return anchorSpacing > 0 && site % anchorSpacing == 0;
  }

  /** The shortest distance at which the infinite chain has a pair that the ring does not. */
  int firstDistant() {
    return (sites + 1) / 2;
  }

  /** For an anchor, and a distance from {@link #firstDistant} to the ring's length. */
  int distant(int site, int distance) {
    return TruncationError.LENGTH + (2 + site / anchorSpacing) * sites + distance - 1;
  }

  /** The correlations that this sample keeps, each with the place where it starts. */
  Map<Quantity, Integer> correlations() {
    return starts;
  }

  /** How many pairs of sites a correlation has. */
  int pairs(Quantity observable) {
    return observable.matrix() ? sites * sites : sites;
  }

  /** The site that a slice pairs with site i. */
  int partner(Quantity slice, int i) {
    return switch (slice) {
      case G1_OPPOSITE, G2_OPPOSITE -> lattice.axis(0).opposite(i);
      case G1_ORIGIN, G2_ORIGIN -> origin;
      default -> i;
    };
  }

  /** The index of the pair (i, j) in a correlation, or -1 if it has no such pair. */
  int index(Quantity observable, int i, int j) {
    if (observable.matrix()) {
      return i * sites + j;
    }
    return partner(observable, i) == j ? i : -1;
  }
}
