package org.sqhd.actors.pipeline;

import akka.actor.testkit.typed.javadsl.BehaviorTestKit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/** One thread's clock, events and mailboxes, all ordered by a seed. Times are in seconds. */
final class VirtualTime {
  private record Event(double time, long number, Runnable action) {}

  /** A process. Nothing happens in it while it is frozen, or after its end. */
  static final class Host {
    boolean alive = true;
    double frozenUntil;
  }

  private static final class Mailbox {
    final Host host;
    final BehaviorTestKit<?> actor;
    final DoubleSupplier delay;
    boolean due;

    Mailbox(Host host, BehaviorTestKit<?> actor, DoubleSupplier delay) {
      this.host = host;
      this.actor = actor;
      this.delay = delay;
    }
  }

  final SplittableRandom random;
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingDouble(Event::time).thenComparingLong(Event::number));
  private final List<Mailbox> mailboxes = new ArrayList<>();
  private double now;
  private long scheduled;

  VirtualTime(long seed) {
    random = new SplittableRandom(seed);
  }

  double now() {
    return now;
  }

  long nanos() {
    return (long) (now * 1e9);
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  /** Evenly spread on a log axis, so that any event may overtake any other. */
  double between(double least, double most) {
    return least * StrictMath.pow(most / least, random.nextDouble());
  }

  void after(double delay, Runnable action) {
    events.add(new Event(now + delay, scheduled++, action));
  }

  void after(double delay, Host host, Runnable action) {
    after(
        delay,
        () -> {
          if (host.alive && host.frozenUntil > now) {
            after(host.frozenUntil - now + between(1e-4, 0.1), host, action);
          } else if (host.alive) {
            action.run();
          }
        });
  }

  /** From now on the actor takes each of its messages after a delay. */
  void drive(Host host, BehaviorTestKit<?> actor, DoubleSupplier delay) {
    mailboxes.add(new Mailbox(host, actor, delay));
  }

  /** Runs the next event. */
  void step() {
    mailboxes.removeIf(mailbox -> !mailbox.host.alive || !mailbox.actor.isAlive());
    for (Mailbox mailbox : mailboxes) {
      if (!mailbox.due && mailbox.actor.selfInbox().hasMessages()) {
        mailbox.due = true;
        after(
            mailbox.delay.getAsDouble(),
            mailbox.host,
            () -> {
              mailbox.due = false;
              mailbox.actor.runOne();
            });
      }
    }
    Event next = events.remove();
    now = next.time();
    next.action().run();
  }
}
