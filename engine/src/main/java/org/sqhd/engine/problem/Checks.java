package org.sqhd.engine.problem;

/**
 * What is asked of a run's discretisation.
 *
 * @param tolerance the step error that automatic steps keep to, as a share of an observable's size
 * @param step whether to estimate the step error, by also integrating at half the step
 * @param grid whether to estimate the grid's error, by also integrating at half the spacing
 */
public record Checks(double tolerance, boolean step, boolean grid) {
  public static final double DEFAULT_TOLERANCE = 1e-4;
  public static final double LEAST_TOLERANCE = 1e-10;
  public static final double MOST_TOLERANCE = 0.1;
  public static final Checks NONE = new Checks(DEFAULT_TOLERANCE, false, false);

  public Checks {
    if (!(tolerance >= LEAST_TOLERANCE && tolerance <= MOST_TOLERANCE)) {
      throw new IllegalArgumentException("the tolerance must be from 1e-10 to 0.1");
    }
  }

  public Checks withStep(boolean other) {
    return new Checks(tolerance, other, grid);
  }

  public Checks withGrid(boolean other) {
    return new Checks(tolerance, step, other);
  }
}
