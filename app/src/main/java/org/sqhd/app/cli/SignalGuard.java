package org.sqhd.app.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * While open, turns Ctrl-C, SIGTERM and SIGHUP into a request to stop, and holds the process until
 * it is closed. The JVM then exits with 128 + the signal's number.
 */
final class SignalGuard {
  /** Ample for the largest results; it bounds the wait only when a disk hangs. */
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::hold, "sqhd-signal");
  private volatile boolean signalled;

  void open() {
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      signalled = true;
    }
  }

  boolean signalled() {
    return signalled;
  }

  void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      // The hook has been released, and the JVM ends with it.
    }
  }

  @SuppressWarnings("CheckReturnValue")
  private void hold() {
    signalled = true;
    try {
      closed.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
