package org.sqhd.engine.splitting;

/** Remembers each step of a table as it is first asked for. Safe to share between threads. */
final class StepCache implements StepTable {
  private final StepTable source;
  private final double[][] steps;
  private volatile int known;

  StepCache(int steps, StepTable source) {
    this.source = source;
    this.steps = new double[steps][];
  }

  @Override
  public double[] at(int step) {
    if (step > known) {
      computeThrough(step);
    }
    return steps[step - 1];
  }

  private synchronized void computeThrough(int step) {
    for (int next = known + 1; next <= step; next++) {
      steps[next - 1] = source.at(next).clone();
      known = next;
    }
  }
}
