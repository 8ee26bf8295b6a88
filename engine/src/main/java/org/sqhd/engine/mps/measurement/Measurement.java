package org.sqhd.engine.mps.measurement;

import java.util.Map;
import org.sqhd.engine.mps.hubbard.BoseHubbard;
import org.sqhd.engine.mps.state.Chain;
import org.sqhd.engine.mps.state.Environment;
import org.sqhd.engine.mps.state.SiteOperator;
import org.sqhd.engine.mps.state.TruncationError;
import org.sqhd.engine.problem.Quantity;

/**
 * Fills one run's record in a snapshot, a site at a time; different sites write to different
 * places. On a ring a pair of sites is measured the shorter way round.
 */
public final class Measurement {
  private final BoseHubbard model;
  private final Chain chain;
  private final SampleLayout layout;
  private final double[] snapshot;
  private final int start;
  private final int sites;
  private final double time;

  public Measurement(BoseHubbard model, Chain chain, int sample, int run, double[] snapshot) {
    this.model = model.atSample(sample);
    this.chain = chain;
    this.snapshot = snapshot;
    layout = new SampleLayout(model, sample);
    start = layout.start(run);
    sites = model.sites();
    time = model.problem().time().sampleTime(sample);
    System.arraycopy(chain.totalError().toArray(), 0, snapshot, start, TruncationError.LENGTH);
  }

  /** Measures site i, alone and with the sites to its right. */
  public void site(int i) {
    Environment empty = Environment.at(chain, i);
    Environment counted = empty.then(SiteOperator.NUMBER);
    Environment created = empty.then(SiteOperator.CREATE);
    double n = counted.real();
    double pairs = empty.then(SiteOperator.PAIRS).real();
    double hop = model.periodic() || i + 1 < sites ? created.then(SiteOperator.DESTROY).real() : 0;
    snapshot[start + layout.occupation(i)] = n;
    snapshot[start + layout.energy(i)] =
        (2 + model.potential(i, time)) * n + model.interaction(time) / 2 * pairs - 2 * hop;
    store(true, i, i, n, 0);
    store(false, i, i, pairs, 0);
    follow(true, i, created, SiteOperator.DESTROY);
    follow(false, i, counted, SiteOperator.NUMBER);
  }

  /** Carries an operator on site i to the right, and closes it wherever a result needs that. */
  private void follow(boolean coherence, int i, Environment opened, SiteOperator closing) {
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
        carried = carried.then(SiteOperator.ONE);
      }
    }
  }

  private boolean wanted(boolean coherence, int i, int distance) {
    int j = (i + distance) % sites;
    if (model.periodic() && (2 * distance > sites || (2 * distance == sites && j < i))) {
      return false;
    }
    for (Quantity observable : layout.correlations().keySet()) {
      if (SampleLayout.coherence(observable) == coherence
          && (layout.index(observable, i, j) >= 0 || layout.index(observable, j, i) >= 0)) {
        return true;
      }
    }
    return false;
  }

  private void store(boolean coherence, int i, int j, double real, double imaginary) {
    for (Map.Entry<Quantity, Integer> entry : layout.correlations().entrySet()) {
      int index = layout.index(entry.getKey(), i, j);
      if (SampleLayout.coherence(entry.getKey()) == coherence && index >= 0) {
        snapshot[start + entry.getValue() + index] = real;
        if (coherence) {
          snapshot[start + entry.getValue() + layout.pairs(entry.getKey()) + index] = imaginary;
        }
      }
    }
  }
}
