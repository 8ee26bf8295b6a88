package org.sqhd.actors.ledger;

import java.util.Locale;
import java.util.Optional;
import org.sqhd.engine.simulation.Footprint;

/**
 * What a heap allows.
 *
 * @param threads that compute
 * @param room how many batches may be leased or waiting for their commit
 * @param notice why there are fewer threads than were asked for
 */
public record HeapBudget(int threads, int room, Optional<String> notice) {
  /** Bookkeeping for a batch, beyond its moments. */
  private static final long BATCH_OVERHEAD = 4096;

  public static HeapBudget of(Footprint footprint, int wanted, long heap) {
    int threads = wanted;
    while (threads > 1 && footprint.heap(threads) > heap) {
      threads--;
    }
    // The rest of the spare heap is for duplicated batches and the garbage collector.
    long spare = Math.max(0, heap - footprint.heap(threads)) / 2;
    long room = threads + 1 + spare / (footprint.moments() + BATCH_OVERHEAD);
    Optional<String> notice =
        threads == wanted
            ? Optional.empty()
            : Optional.of(
                String.format(
                    Locale.ROOT,
                    "Using %d of %d threads: all of them need a heap of %d MB, and Java has %d MB"
                        + " (-Xmx).",
                    threads,
                    wanted,
                    footprint.heap(wanted) >> 20,
                    heap >> 20));
    return new HeapBudget(threads, (int) Math.min(room, Integer.MAX_VALUE), notice);
  }
}
