package org.sqhd.actors.pipeline;

import akka.stream.BoundedSourceQueue;
import akka.stream.javadsl.Source;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.sqhd.protocol.Report;

/**
 * Where compute threads put their reports. A thread waits only when the stream has fallen behind by
 * the whole allowance, so back-pressure costs nothing until it is needed.
 */
public final class Outbox {
  private static final int MOST = 1 << 20;

  private final CompletableFuture<BoundedSourceQueue<Report>> queue = new CompletableFuture<>();
  private final Semaphore allowance = new Semaphore(1);
  private boolean closed;

  /** The reports; to be run once. */
  public Source<Report, ?> reports() {
    return Source.<Report>queue(2 * MOST)
        .mapMaterializedValue(queue::complete)
        .map(
            report -> {
              allowance.release();
              return report;
            });
  }

  /** In place of {@link #reports}: puts them in a queue that never falls behind. */
  void drainTo(BoundedSourceQueue<Report> unbounded) {
    queue.complete(unbounded);
    allow(MOST);
  }

  /** Lets that many more reports wait for the stream. */
  void allow(long reports) {
    allowance.release((int) Math.min(reports, MOST));
  }

  /** Drops the report if the outbox is closed. */
  public void send(Report report) {
    allowance.acquireUninterruptibly();
    synchronized (this) {
      if (closed) {
        allowance.release();
      } else {
        queue.join().offer(report);
      }
    }
  }

  /** Drops the report instead of waiting. */
  synchronized void offer(Report report) {
    if (!closed && allowance.tryAcquire()) {
      queue.join().offer(report);
    }
  }

  /** Sends a report that no other follows. */
  synchronized void closeWith(Report last) {
    if (!closed) {
      queue.join().offer(last);
      close();
    }
  }

  /** Completes the stream, and frees the threads that wait. */
  public synchronized void close() {
    if (!closed) {
      closed = true;
      allowance.release();
      try {
        queue.join().complete();
      } catch (IllegalStateException alreadyEnded) {
        // The other end of the link went first.
      }
    }
  }
}
