package org.sqhd.engine.mps.hubbard;

import org.sqhd.engine.problem.MpsSettings;
import org.sqhd.engine.problem.TimeGrid;

/** The truncations that a scenario leaves open. */
public final class DefaultLimits {
  /** Below this, weights are lost in the rounding of a density matrix. */
  private static final double LEAST_CUTOFF = 1e-15;

  private static final double STATE_BYTES = 256 << 20;
  private static final int LEAST_BOND = 32;
  private static final int MOST_BOND = 256;
  private static final int LEAST_OCCUPATION = 32;

  /** About how many states a site has, and what number sectors leave of that. */
  private static final double SITE_STATES = 5;

  private static final double SECTOR_SHARE = 0.2;

  /** What one truncation may change in g2, and the filling above which that is not relaxed. */
  private static final double G2_SHARE = 2e-4;

  private static final double DILUTE = 0.2;

  /** JΔt/ħ and the number of sites from which the cutoff is at its loosest. */
  private static final double LONG_STEP = 0.3;

  private static final double LONG_CHAIN = 100;

  private DefaultLimits() {}

  public static Limits limits(BoseHubbard model, double[] occupations) {
    MpsSettings settings = model.problem().mps();
    double cutoff = settings.cutoff().orElseGet(() -> cutoff(model, occupations));
    int room = Occupations.needed(2 * Occupations.peak(occupations), 1e-12);
    return new Limits(
        bondDimension(model),
        Math.max(LEAST_CUTOFF, cutoff),
        settings.maxOccupation().orElse(Math.max(LEAST_OCCUPATION, room)));
  }

  /** As large as keeps the state within 256 MB. It is a ceiling: the cutoff usually binds first. */
  public static int bondDimension(BoseHubbard model) {
    int fits = (int) Math.sqrt(STATE_BYTES / siteBytes(model, 1) / model.cell());
    int adapted = Math.max(LEAST_BOND, Math.min(MOST_BOND, fits));
    return model.problem().mps().bondDimension().orElse(adapted);
  }

  public static double siteBytes(BoseHubbard model, double bondDimension) {
    double matrices = SITE_STATES * (model.fixedNumber() ? SECTOR_SHARE : 1);
    return 2 * Double.BYTES * matrices * bondDimension * bondDimension;
  }

  /** A short chain between walls cannot fill a large bond. */
  public static double stateBytes(BoseHubbard model, int bondDimension) {
    double fullest = model.periodic() ? bondDimension : Math.pow(8, model.sites() / 2.0);
    return model.cell() * siteBytes(model, Math.min(bondDimension, fullest));
  }

  /**
   * g2 is a pair amplitude over n, so the cutoff goes as n². A short step adds little weight to a
   * new Schmidt state, which must still get past the cutoff, so it also goes as Δt². Short chains
   * are cheap, and get more digits.
   */
  private static double cutoff(BoseHubbard model, double[] occupations) {
    double amplitude = G2_SHARE * Math.min(DILUTE, Occupations.typical(occupations));
    double step = typicalStep(model) / LONG_STEP;
    double length = Math.max(model.sites() / LONG_CHAIN, model.periodic() ? 0.25 : 0);
    return amplitude * amplitude * Math.min(1, Math.min(step * step, length * length * length));
  }

  /** JΔt/ħ, averaged over the hopping, so that a brief pulse does not set the cutoff. */
  private static double typicalStep(BoseHubbard model) {
    TimeGrid time = model.problem().time();
    if (time.steps() == 0) {
      return LONG_STEP;
    }
    double total = model.totalHops();
    double mean = 0;
    for (int s = 0; s < time.stages().size(); s++) {
      BoseHubbard chain = model.inStage(s);
      mean += chain.hops(time.stage(s).duration()) / total * chain.hops(time.stage(s).step());
    }
    return mean;
  }
}
