package org.sqhd.engine.method.linear;

import java.util.function.Supplier;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.ensemble.FieldLayout;
import org.sqhd.engine.ensemble.Theory;
import org.sqhd.engine.ensemble.TrajectoryGroup;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.observable.estimator.Estimators;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.scheme.SchemeMemory;
import org.sqhd.engine.scheme.linear.Linearisation;
import org.sqhd.engine.scheme.stage.StepTable;
import org.sqhd.engine.state.MeanField;

/**
 * The linear theory about the mean field. Its forms share their dynamics (see {@link LinearFlow})
 * and differ in what they report (see {@link LinearComponent}).
 */
public enum Linearised implements Theory {
  /** {@code lsqhd}: δρ and δS. The density is the mean field's. */
  HYDRODYNAMIC,
  /** {@code stochastic-bogoliubov}: δψ and δψ~. The density gains ⟨δψ~δψ⟩. */
  STOCHASTIC_BOGOLIUBOV,
  /** {@code bdg}: the same, summed exactly over the mode functions. */
  MODE_FUNCTIONS;

  /** Site-steps from which the mean field's table may be too large to keep. */
  private static final long LARGE = 1L << 21;

  /** Trajectories that then share each pass of the mean field, if their fields stay this small. */
  private static final int WIDE_GROUP = 32;

  private static final int WIDE_GROUP_SITES = 1 << 18;

  /** Even a table that is kept comes from far, so it serves as many as the second cache holds. */
  private static final int CACHED_GROUP = 16;

  private static final int CACHED_GROUP_SITES = 1 << 9;

  @Override
  public Estimators estimators() {
    return new Estimators(
        noisy(),
        false,
        this == HYDRODYNAMIC ? Estimators.Flow.DIRECT : Estimators.Flow.FROM_FIELD,
        false);
  }

  @Override
  public int fields() {
    return 2;
  }

  @Override
  public boolean noisy(Problem problem) {
    return noisy();
  }

  /** Whether it samples, and does not sum over mode functions. */
  boolean noisy() {
    return this != MODE_FUNCTIONS;
  }

  @Override
  public int widestGroup(Problem problem) {
    long sites = (long) problem.lattice().sites() * problem.components();
    return (sites * problem.time().subSteps() > LARGE || hasLargeMatrices(problem))
            && sites <= WIDE_GROUP_SITES
        ? WIDE_GROUP
        : Lanes.MOST;
  }

  /**
   * The trajectories that advance together, as far as the heap allows; 1 means one set of lanes.
   */
  private int group(Problem problem) {
    if (sharesTable(problem) && !hasLargeMatrices(problem)) {
      return (long) problem.lattice().sites() * problem.components() <= CACHED_GROUP_SITES
          ? CACHED_GROUP
          : 1;
    }
    int group = widestGroup(problem);
    while (group > FieldLayout.of(problem).width()
        && groupBytes(problem, group) > Runtime.getRuntime().maxMemory() / 10) {
      group /= 2;
    }
    return group;
  }

  /** Two complex fields each, and one noise buffer, but for the step check's second halves. */
  private static long groupBytes(Problem problem, int group) {
    SchemeMemory scheme = SchemeMemory.of(problem);
    int noises =
        problem.time().checkStep() ? group * scheme.channels() * problem.time().mostSubSteps() : 0;
    return (4L * (group + 1) * problem.components() + noises + scheme.tangentEntries())
            * Double.BYTES
            * problem.lattice().sites()
        + scheme.workerBytes(problem, FieldLayout.of(problem).width());
  }

  @Override
  public long groupBytes(Problem problem) {
    return groupBytes(problem, Math.max(FieldLayout.of(problem).width(), group(problem)));
  }

  @Override
  public long cachedBytes(Problem problem) {
    return SchemeMemory.of(problem).sharedBytes(problem)
        + StepTable.cachedBytes(problem.time(), tableLength(problem));
  }

  /** A mixture's coefficients take longer to fetch than to use, unless many fields share them. */
  private static boolean hasLargeMatrices(Problem problem) {
    return problem.components() > 1;
  }

  private static boolean sharesTable(Problem problem) {
    return StepTable.cachedBytes(problem.time(), tableLength(problem)) > 0;
  }

  private static long tableLength(Problem problem) {
    return (long) SchemeMemory.of(problem).tangentEntries() * problem.lattice().sites();
  }

  /** Workers wait for a table that they share, so all threads make it. */
  static Linearisation linearisation(Discretisation discretisation) {
    ParallelLoop threads =
        sharesTable(discretisation.problem())
            ? discretisation.preparation().threads()
            : ParallelLoop.SERIAL;
    return new Linearisation(
        discretisation.stages().stream().map(stage -> stage.with(threads)).toList(),
        discretisation.initial().meanFields().stream().map(MeanField::field).toList());
  }

  @Override
  public Supplier<TrajectoryGroup> dynamics(Discretisation discretisation) {
    Problem problem = discretisation.problem();
    Linearisation linearisation = linearisation(discretisation);
    int sets = Math.max(1, group(problem) / discretisation.kernel().lanes().count());
    return () ->
        new LinearFields(
            discretisation,
            linearisation.newFlow(),
            sets,
            !noisy(),
            fields -> new LinearView(discretisation, fields, this));
  }
}
