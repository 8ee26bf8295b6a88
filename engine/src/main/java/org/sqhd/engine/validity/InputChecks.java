package org.sqhd.engine.validity;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.state.StateChecks;

/**
 * Checks the values of a problem's functions, without allocating anything of the lattice's size.
 */
public final class InputChecks {
  /** More sites, steps or times than these are checked only in part; the run checks the rest. */
  private static final int MOST_SITES = 1 << 21;

  private static final int MOST_STEPS = 1 << 20;
  private static final int MOST_EVALUATIONS = 1 << 20;

  private final Problem problem;
  private final Lattice lattice;
  private final int sites;
  private final int stride;
  private final List<Objection> objections = new ArrayList<>();

  private InputChecks(Problem problem) {
    this.problem = problem;
    lattice = problem.lattice();
    sites = lattice.sites();
    // Odd, so that it does not keep to a few planes of a power-of-two grid.
    stride = ((sites - 1) / MOST_SITES + 1) | 1;
  }

  public static List<Objection> of(Problem problem) {
    InputChecks checks = new InputChecks(problem);
    checks.coupling();
    checks.potential();
    checks.objections.addAll(StateChecks.of(problem));
    return checks.objections;
  }

  private void coupling() {
    TimeGrid time = problem.time();
    int skip = time.steps() / MOST_STEPS + 1;
    for (long halves = 0; halves <= 2L * time.steps(); halves += skip) {
      double t = halves * time.step() / 2;
      double value = problem.gas().couplingAt(t);
      if (!Double.isFinite(value)) {
        object("gas.coupling", "is %s at t = %.6g; it must be finite", value, t);
        return;
      }
    }
  }

  private void potential() {
    Formula potential = problem.gas().potential();
    if (!finite("gas.potential", potential.profileAt(0), "") || !potential.usesTime()) {
      return;
    }
    long halves = 2L * problem.time().steps();
    long times = Math.min(halves, MOST_EVALUATIONS / sites + 1);
    for (long i = 1; i <= times; i++) {
      long half = i * halves / times;
      double t = half * problem.time().step() / 2;
      if (!finite("gas.potential", potential.profileAt(t), ", t = " + (float) t)) {
        return;
      }
    }
  }

  private boolean finite(String key, Profile profile, String when) {
    for (int site = 0; site < sites; site += stride) {
      double value = lattice.valueAt(profile, site);
      if (!Double.isFinite(value)) {
        object(
            key, "is %s at %s%s; it must be finite at every grid point", value, where(site), when);
        return false;
      }
    }
    return true;
  }

  private String where(int site) {
    return IntStream.range(0, lattice.dimensions())
        .mapToObj(a -> Lattice.AXIS_NAMES.get(a) + " = " + (float) lattice.position(site, a))
        .collect(Collectors.joining(", "));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void object(String key, String format, Object... arguments) {
    objections.add(new Objection(key, String.format(Locale.ROOT, format, arguments)));
  }
}
