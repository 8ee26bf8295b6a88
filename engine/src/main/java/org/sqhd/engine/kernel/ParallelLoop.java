package org.sqhd.engine.kernel;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/**
 * Shares independent items of work between the caller's threads. No result depends on who does an
 * item, or on where a piece of work ends.
 *
 * @param pieceNanos how long {@link #some} keeps starting items
 */
public record ParallelLoop(Executor executor, int threads, long pieceNanos) {
  /** The calling thread alone. */
  public static final ParallelLoop SERIAL = new ParallelLoop(Runnable::run, 1, Long.MAX_VALUE);

  /** Does the items from {@code from} on, at least one if there is one; returns the next to do. */
  public int some(int from, int to, IntConsumer item) {
    return share(from, to, item, pieceNanos);
  }

  public void all(int count, IntConsumer item) {
    share(0, count, item, Long.MAX_VALUE);
  }

  private int share(int from, int to, IntConsumer item, long nanos) {
    long start = System.nanoTime();
    AtomicInteger next = new AtomicInteger(from);
    Runnable worker =
        () -> {
          do {
            int index = next.getAndIncrement();
            if (index >= to) {
              return;
            }
            item.accept(index);
          } while (System.nanoTime() - start < nanos);
        };
    int workers = Math.min(threads, to - from);
    if (workers <= 1) {
      worker.run();
    } else {
      CompletableFuture<?>[] running = new CompletableFuture<?>[workers];
      for (int i = 0; i < workers; i++) {
        running[i] = CompletableFuture.runAsync(worker, executor);
      }
      await(CompletableFuture.allOf(running));
    }
    return Math.min(to, next.get());
  }

  private static void await(CompletableFuture<?> work) {
    try {
      work.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
