package org.sqhd.engine.mps;

import java.util.Map;
import org.sqhd.engine.problem.Observable;

/**
 * Fills one run's record in a snapshot, a site at a time; different sites write to different
 * places. On a ring a pair of sites is measured the shorter way round.
 */
final class Measurement {
  private final Hubbard model;
  private final Chain chain;
  private final Layout layout;
  private final double[] snapshot;
  private final int start;
  private final int sites;
  private final double time;

  Measurement(Hubbard model, Chain chain, int sample, int run, double[] snapshot) {
    this.model = model;
    this.chain = chain;
    this.snapshot = snapshot;
    layout = new Layout(model, sample);
    start = layout.start(run);
    sites = model.sites();
    time = model.problem().time().sampleTime(sample);
    System.arraycopy(chain.totalLosses().toArray(), 0, snapshot, start, Losses.LENGTH);
  }

  /** Measures site i, alone and with the sites to its right. */
  void site(int i) {
    Environment empty = Environment.at(chain, i);
    Environment counted = empty.then(Operator.NUMBER);
    Environment created = empty.then(Operator.CREATE);
    double n = counted.real();
    double pairs = empty.then(Operator.PAIRS).real();
    double hop = model.periodic() || i + 1 < sites ? created.then(Operator.DESTROY).real() : 0;
    snapshot[start + layout.occupation(i)] = n;
    snapshot[start + layout.energy(i)] =
        (2 + model.potential(i, time)) * n + model.interaction(time) / 2 * pairs - 2 * hop;
    store(true, i, i, n, 0);
    store(false, i, i, pairs, 0);
    follow(true, i, created, Operator.DESTROY);
    follow(false, i, counted, Operator.NUMBER);
  }

  /** Carries an operator on site i to the right, and closes it wherever a result needs that. */
  private void follow(boolean coherence, int i, Environment opened, Operator closing) {
    boolean anchor = !coherence && layout.anchor(i);
    int reach = model.periodic() ? sites : sites - 1 - i;
    while (reach > 0 && !anchor && !wanted(coherence, i, reach)) {
      reach--;
    }
    Environment carried = opened;
    for (int distance = 1; distance <= reach; distance++) {
      boolean wanted = wanted(coherence, i, distance);
      boolean distant = anchor && distance >= layout.firstDistant();
      if (wanted || distant) {
        Environment closed = carried.then(closing);
        if (wanted) {
          store(coherence, i, (i + distance) % sites, closed.real(), closed.imaginary());
          store(coherence, (i + distance) % sites, i, closed.real(), -closed.imaginary());
        }
        if (distant) {
          snapshot[start + layout.distant(i, distance)] = closed.real();
        }
      }
      if (distance < reach) {
        carried = carried.then(Operator.ONE);
      }
    }
  }

  private boolean wanted(boolean coherence, int i, int distance) {
    int j = (i + distance) % sites;
    if (model.periodic() && (2 * distance > sites || (2 * distance == sites && j < i))) {
      return false;
    }
    for (Observable observable : layout.correlations().keySet()) {
      if (Layout.coherence(observable) == coherence
          && (layout.index(observable, i, j) >= 0 || layout.index(observable, j, i) >= 0)) {
        return true;
      }
    }
    return false;
  }

  private void store(boolean coherence, int i, int j, double real, double imaginary) {
    for (Map.Entry<Observable, Integer> entry : layout.correlations().entrySet()) {
      int index = layout.index(entry.getKey(), i, j);
      if (Layout.coherence(entry.getKey()) == coherence && index >= 0) {
        snapshot[start + entry.getValue() + index] = real;
        if (coherence) {
          snapshot[start + entry.getValue() + layout.pairs(entry.getKey()) + index] = imaginary;
        }
      }
    }
  }
}
