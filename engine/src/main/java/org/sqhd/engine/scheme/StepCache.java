package org.sqhd.engine.scheme;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Remembers each step of a table as it is first asked for. Safe to share between threads. If a step
 * throws, as when memory runs short, its source may be half advanced: it is dropped, and the next
 * call brings a new one up to date.
 */
final class StepCache implements StepTable {
  private final int first;
  private final Supplier<StepTable> sources;
  private final double[][] steps;
  private @Nullable StepTable source;
  private volatile int known;

  StepCache(int first, int steps, Supplier<StepTable> sources) {
    this.first = first;
    this.sources = sources;
    this.steps = new double[steps][];
  }

  @Override
  public double[] at(int step) {
    if (step - first >= known) {
      computeThrough(step - first);
    }
    return steps[step - first];
  }

  private synchronized void computeThrough(int index) {
    StepTable running = source;
    source = null;
    if (running == null) {
      running = sources.get();
      for (int done = 0; done < known; done++) {
        running.at(first + done);
      }
    }
    for (int next = known; next <= index; next++) {
      steps[next] = running.at(first + next).clone();
      known = next + 1;
    }
    source = running;
  }
}
