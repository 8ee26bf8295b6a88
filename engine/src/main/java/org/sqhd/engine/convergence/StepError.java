package org.sqhd.engine.convergence;

/**
 * The step error of a trial run, in the observable that keeps its allowance worst.
 *
 * @param excess the error over its allowance; infinite if the trial went astray
 * @param share the error over that observable's size
 * @param coarsest the largest such share of any observable
 */
record StepError(String observable, double excess, double share, double coarsest) {
  static final StepError NONE = new StepError("density", 0, 0, 0);
  static final StepError ASTRAY =
      new StepError(
          "density", Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** Up to this share of its size, an error follows the scheme's order. */
  private static final double ASYMPTOTIC = 0.2;

  boolean asymptotic() {
    return coarsest < ASYMPTOTIC;
  }

  StepError worse(StepError other) {
    StepError worse = other.excess > excess ? other : this;
    return new StepError(
        worse.observable, worse.excess, worse.share, Math.max(coarsest, other.coarsest));
  }

  /** The error of a second-order scheme with {@code factor} times as many steps. */
  StepError withMoreSteps(double factor) {
    double fall = factor * factor;
    return new StepError(observable, excess / fall, share / fall, coarsest / fall);
  }
}
