package org.sqhd.actors.cluster;

import akka.actor.ActorRef;
import akka.actor.ActorSystem;
import akka.actor.Address;
import akka.actor.Cancellable;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.Cluster;
import akka.cluster.ClusterEvent;
import akka.io.Dns;
import akka.io.SimpleDnsCache;
import akka.io.dns.AAAARecord;
import akka.io.dns.ARecord;
import akka.io.dns.CachePolicy;
import akka.io.dns.DnsProtocol;
import akka.io.dns.ResourceRecord;
import akka.japi.Util;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.pipeline.Systems;
import scala.Tuple2;

/**
 * Makes a worker's actor system a member of the coordinator's cluster. It never founds one. The
 * coordinator has one of two Akka addresses (see {@link Node}), and ignores messages to the other.
 */
final class Membership {
  /** The usual address has this long to answer before the other is tried as well. */
  private static final Duration HEAD_START = Duration.ofSeconds(2);

  private static final Duration RETRY = Duration.ofSeconds(1);
  private static final Duration ANSWER_WAIT = Duration.ofSeconds(10);

  private final ActorSystem system;
  private final Cluster cluster;
  private final CompletableFuture<Address> welcomed = new CompletableFuture<>();

  private Membership(ActorSystem system) {
    this.system = system;
    cluster = Cluster.get(system);
  }

  /** Completes with the coordinator's Akka address once the coordinator has answered. */
  static CompletableFuture<Address> join(ActorSystem system, InetSocketAddress coordinator) {
    Membership membership = new Membership(system);
    Address direct = address(new Endpoint(Node.COORDINATOR, coordinator.getPort()));
    membership.awaitWelcome(direct);
    membership.pin(Node.COORDINATOR, coordinator.getAddress());
    membership.cluster.join(direct);
    Cancellable later =
        system
            .scheduler()
            .scheduleOnce(
                HEAD_START,
                () ->
                    LoopbackRelay.open(system, Node.FORWARDED.port(), coordinator)
                        .thenCompose(membership::tryForwarded),
                system.dispatcher());
    return membership.welcomed.whenComplete((address, never) -> later.cancel());
  }

  private void awaitWelcome(Address direct) {
    Behavior<ClusterEvent.MemberEvent> listener =
        Behaviors.receiveMessage(
            event -> {
              Address member = event.member().address();
              if (!member.equals(direct) && !member.equals(address(Node.FORWARDED))) {
                return Behaviors.same();
              }
              welcomed.complete(member);
              return Behaviors.stopped();
            });
    ActorRef subscriber = Adapter.toClassic(Adapter.spawnAnonymous(system, listener));
    cluster.subscribe(
        subscriber, ClusterEvent.initialStateAsEvents(), ClusterEvent.MemberEvent.class);
  }

  /** Joins at the forwarded address instead, if an actor system answers to it. */
  private CompletableFuture<Void> tryForwarded(InetAddress relay) {
    pin(Node.FORWARDED.host(), relay);
    Address forwarded = address(Node.FORWARDED);
    AtomicBoolean answered = new AtomicBoolean();
    Runnable ask =
        () ->
            system
                .actorSelection(forwarded + "/user")
                .resolveOne(ANSWER_WAIT)
                .thenRun(
                    () -> {
                      if (!answered.getAndSet(true)) {
                        cluster.join(forwarded);
                      }
                    });
    Cancellable asking =
        system.scheduler().scheduleWithFixedDelay(Duration.ZERO, RETRY, ask, system.dispatcher());
    return welcomed.thenRun(asking::cancel);
  }

  private static Address address(Endpoint endpoint) {
    return new Address("akka", Systems.NAME, endpoint.host(), endpoint.port());
  }

  /** Enters a name in this system's DNS cache, so no name server is asked. */
  private void pin(String name, InetAddress host) {
    CachePolicy.Ttl forever = CachePolicy.Ttl$.MODULE$.fromPositive(Duration.ofDays(36_500));
    ResourceRecord record =
        host instanceof Inet6Address six
            ? new AAAARecord(name, forever, six)
            : new ARecord(name, forever, host);
    DnsProtocol.Resolved answer =
        DnsProtocol.Resolved$.MODULE$.apply(name, Util.immutableSingletonSeq(record));
    ((SimpleDnsCache) Dns.get(system).cache())
        .put(new Tuple2<>(name, DnsProtocol.ipRequestType()), answer, forever);
  }
}
