package org.sqhd.actors.pipeline;

import akka.stream.BoundedSourceQueue;
import akka.stream.QueueOfferResult;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** One direction of a link: late but in order, unless a fault says otherwise. */
final class VirtualStream<T> implements BoundedSourceQueue<T> {
  private final VirtualTime time;
  private final VirtualTime.Host receiver;
  private final List<T> underWay = new ArrayList<>();
  private Consumer<T> onMessage = message -> {};
  private Runnable onEnd = () -> {};
  private double heldUntil;
  private boolean ended;
  private boolean moving;

  VirtualStream(VirtualTime time, VirtualTime.Host receiver) {
    this.time = time;
    this.receiver = receiver;
  }

  void to(Consumer<T> messages, Runnable end) {
    onMessage = messages;
    onEnd = end;
  }

  @Override
  public QueueOfferResult offer(T message) {
    if (!ended) {
      underWay.add(message);
      move();
    }
    return QueueOfferResult.enqueued();
  }

  @Override
  public void complete() {
    if (!ended) {
      ended = true;
      move();
    }
  }

  @Override
  public void fail(Throwable cause) {
    cut();
  }

  @Override
  public int size() {
    return underWay.size();
  }

  /** Ends it, and loses the latest of the messages under way. */
  void cut() {
    underWay.subList(time.random.nextInt(size() + 1), size()).clear();
    complete();
  }

  void hold(double seconds) {
    heldUntil = Math.max(heldUntil, time.now() + seconds);
  }

  /** Repeats a message under way, if one is of the kind, anywhere behind itself. */
  boolean duplicate(Predicate<T> kind) {
    int index = time.random.nextInt(Math.max(1, size()));
    if (size() == 0 || !kind.test(underWay.get(index))) {
      return false;
    }
    underWay.add(time.random.nextInt(index, size()) + 1, underWay.get(index));
    return true;
  }

  /** Exchanges two messages under way, if there are two. */
  boolean reorder() {
    if (size() < 2) {
      return false;
    }
    int later = time.random.nextInt(1, size());
    Collections.swap(underWay, time.random.nextInt(later), later);
    return true;
  }

  /** Delivers the next message now, if it could have arrived. */
  void hurry() {
    if (size() > 0 && heldUntil <= time.now()) {
      onMessage.accept(underWay.remove(0));
    }
  }

  private void move() {
    if (!moving) {
      moving = true;
      double delay = Math.max(0, heldUntil - time.now()) + time.between(1e-4, 0.3);
      time.after(delay, receiver, this::arrive);
    }
  }

  private void arrive() {
    if (size() == 0 && ended) {
      onEnd.run();
      return;
    }
    hurry();
    moving = false;
    if (size() > 0 || ended) {
      move();
    }
  }
}
