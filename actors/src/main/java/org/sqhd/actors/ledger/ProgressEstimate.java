package org.sqhd.actors.ledger;

/**
 * The progress that a user sees, which includes batches under way and those that wait for their
 * turn. Results never do. Amounts are in trajectories or modes, and times in nanoseconds.
 */
public final class ProgressEstimate {
  /** A run does not look finished while it goes on. */
  private static final double MOST_UNCOUNTED = 0.999;

  private final long total;
  private final RateMeter meter;
  private volatile double done;
  private long counted;

  public ProgressEstimate(long total, long counted, long now) {
    this.total = total;
    this.counted = counted;
    done = (double) counted;
    meter = new RateMeter(now, done);
  }

  /** That many are in the results. */
  public synchronized void counted(long amount, long now) {
    counted = amount;
    record(Math.max(done, (double) amount), now);
  }

  /** That many are integrated. It falls when a worker is lost. */
  public synchronized void integrated(double amount, long now) {
    record(Math.max((double) counted, Math.min(amount, MOST_UNCOUNTED * total)), now);
  }

  /** From 0 to 1. */
  public double share() {
    return done / total;
  }

  /** The recent rise of {@link #share} a second. */
  public double pace(long now) {
    return meter.rate(now) / total;
  }

  private void record(double amount, long now) {
    if (amount != done) {
      done = amount;
      meter.record(now, amount);
    }
  }
}
