package org.sqhd.engine.kernel.vector;

import java.util.concurrent.atomic.AtomicIntegerArray;
import org.sqhd.engine.kernel.ParallelLoop;

/** Shares the pieces of a pass over a single field among threads. */
record Pieces(ParallelLoop loop) {
  /** Waking a thread takes about as long as a pass over this many sites. */
  private static final int SITES_PER_THREAD = 1 << 14;

  /** No two pieces run at once with the same {@code thread}. */
  @FunctionalInterface
  interface Work {
    void run(int thread, int from, int to);
  }

  int threads() {
    return loop.threads();
  }

  /**
   * Does {@code count} items, {@code size} at a time. A thread begins with a stretch of its own,
   * where it can prefetch and shares no cache line, and then helps with the others'.
   */
  void share(int sites, int count, int size, Work work) {
    int pieces = (count + size - 1) / size;
    int threads = Math.max(1, Math.min(Math.min(threads(), pieces), sites / SITES_PER_THREAD));
    AtomicIntegerArray taken = new AtomicIntegerArray(threads);
    loop.all(
        threads,
        thread -> {
          for (int turn = 0; turn < threads; turn++) {
            int owner = (thread + turn) % threads;
            int first = (int) ((long) pieces * owner / threads);
            int end = (int) (pieces * (owner + 1L) / threads);
            int piece;
            while ((piece = first + taken.getAndIncrement(owner)) < end) {
              work.run(thread, piece * size, Math.min(count, (piece + 1) * size));
            }
          }
        });
  }
}
