package org.sqhd.actors.pipeline;

import akka.actor.typed.Behavior;
import akka.actor.typed.BehaviorInterceptor;
import akka.actor.typed.TypedActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunState;
import org.sqhd.actors.RunStatus;

/** One process's turn at a run: its notices, and the first reason given for its end. */
public final class RunControl {
  private static final Logger LOG = LoggerFactory.getLogger(RunControl.class);
  private static final int NOTICES_KEPT = 100;

  private final long began = System.nanoTime();
  private final CompletableFuture<RunState> ending = new CompletableFuture<>();
  private final CountDownLatch over = new CountDownLatch(1);
  private final AtomicReference<@Nullable String> failure = new AtomicReference<>();
  private volatile List<RunStatus.Notice> notices = List.of();
  private long noticeCount;

  public RunControl() {
    ending().thenRun(over::countDown);
  }

  /** Since this process took up the run. */
  public double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }

  public void tell(String message) {
    LOG.info("{}", message);
    post(false, message);
  }

  public void warn(String message) {
    LOG.warn("{}", message);
    post(true, message);
  }

  public List<RunStatus.Notice> notices() {
    return notices;
  }

  public void end(RunState state) {
    ending.complete(state);
  }

  /** Ends the run. Unlike other reasons, a failure still counts after the end. */
  public void fail(String cause) {
    if (failure.compareAndSet(null, cause)) {
      LOG.error("{}", cause);
    }
    end(RunState.FAILED);
  }

  public void fail(Throwable thrown) {
    LOG.error("The run failed", thrown);
    fail(Messages.cause(thrown));
  }

  public CompletionStage<RunState> ending() {
    return ending;
  }

  /** Ends the run once it has lasted that long. */
  public void limit(Duration longest) {
    long left = TimeUnit.NANOSECONDS.convert(longest) - (System.nanoTime() - began);
    ending.completeOnTimeout(RunState.TIME_LIMIT, Math.max(0, left), TimeUnit.NANOSECONDS);
  }

  /** Waits for the end, but no longer than that, and says whether it has come. */
  public boolean awaitEnd(Duration longest) {
    try {
      return over.await(TimeUnit.NANOSECONDS.convert(longest), TimeUnit.NANOSECONDS);
    } catch (InterruptedException interrupted) {
      end(RunState.INTERRUPTED);
      return true;
    }
  }

  public boolean ended() {
    return ending.isDone();
  }

  public Optional<String> failure() {
    return Optional.ofNullable(failure.get());
  }

  /** An actor that the run cannot do without: if it throws, the run fails. */
  <T> Behavior<T> guard(Class<T> type, Behavior<T> actor) {
    return Behaviors.intercept(
        () ->
            new BehaviorInterceptor<T, T>(type) {
              @Override
              public Behavior<T> aroundReceive(
                  TypedActorContext<T> context, T message, ReceiveTarget<T> target) {
                try {
                  return target.apply(context, message);
                } catch (RuntimeException | Error thrown) {
                  fail(thrown);
                  return Behaviors.stopped();
                }
              }
            },
        actor);
  }

  private synchronized void post(boolean warning, String message) {
    int dropped = notices.size() == NOTICES_KEPT ? 1 : 0;
    List<RunStatus.Notice> latest = new ArrayList<>(notices.subList(dropped, notices.size()));
    latest.add(new RunStatus.Notice(++noticeCount, warning, message));
    notices = List.copyOf(latest);
  }
}
