package org.sqhd.actors.ledger;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;

/** The recent rate of a count that rises in jumps. Times are in nanoseconds. */
public final class RateMeter {
  private static final long MEMORY = TimeUnit.SECONDS.toNanos(20);
  private static final long RESOLUTION = TimeUnit.MILLISECONDS.toNanos(100);

  /** So many readings are kept however old, for batches that take longer than the memory. */
  private static final int LEAST_READINGS = 5;

  private record Reading(long time, double count) {}

  private final Deque<Reading> readings = new ArrayDeque<>();
  private Reading latest;

  public RateMeter(long now, double count) {
    latest = new Reading(now, count);
    readings.add(latest);
  }

  public synchronized void record(long now, double count) {
    latest = new Reading(now, count);
    if (now - readings.getLast().time() >= RESOLUTION) {
      readings.add(latest);
    }
    while (readings.size() > LEAST_READINGS && now - readings.getFirst().time() > MEMORY) {
      readings.removeFirst();
    }
  }

  /** Per second. It holds steady between jumps, and falls once the next one is overdue. */
  public synchronized double rate(long now) {
    Reading first = readings.getFirst();
    long span = latest.time() - first.time();
    long usualGap = span / Math.max(1, readings.size() - 1);
    long elapsed = Math.max(span, now - first.time() - 2 * usualGap);
    return elapsed > 0 ? Math.max(0, latest.count() - first.count()) * 1e9 / elapsed : 0;
  }
}
