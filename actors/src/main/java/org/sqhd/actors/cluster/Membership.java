package org.sqhd.actors.cluster;

import akka.actor.ActorRef;
import akka.actor.ActorSystem;
import akka.actor.Address;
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
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.sqhd.actors.pipeline.Systems;
import scala.Tuple2;

/** Makes a worker's actor system a member of the coordinator's cluster. It never founds one. */
final class Membership {
  private Membership() {}

  /** Completes with the coordinator's Akka address once the coordinator has answered. */
  static CompletableFuture<Address> join(ActorSystem system, InetAddress host, int port) {
    pin(system, host);
    Address coordinator = new Address("akka", Systems.NAME, Node.COORDINATOR, port);
    CompletableFuture<Address> welcomed = new CompletableFuture<>();
    Behavior<ClusterEvent.MemberEvent> listener =
        Behaviors.receiveMessage(
            event -> {
              if (!event.member().address().equals(coordinator)) {
                return Behaviors.same();
              }
              welcomed.complete(coordinator);
              return Behaviors.stopped();
            });
    ActorRef subscriber = Adapter.toClassic(Adapter.spawnAnonymous(system, listener));
    Cluster cluster = Cluster.get(system);
    cluster.subscribe(
        subscriber, ClusterEvent.initialStateAsEvents(), ClusterEvent.MemberEvent.class);
    cluster.join(coordinator);
    return welcomed;
  }

  /** Enters {@link Node#COORDINATOR} in this system's DNS cache, so no name server is asked. */
  private static void pin(ActorSystem system, InetAddress host) {
    CachePolicy.Ttl forever = CachePolicy.Ttl$.MODULE$.fromPositive(Duration.ofDays(36_500));
    ResourceRecord record =
        host instanceof Inet6Address six
            ? new AAAARecord(Node.COORDINATOR, forever, six)
            : new ARecord(Node.COORDINATOR, forever, host);
    DnsProtocol.Resolved answer =
        DnsProtocol.Resolved$.MODULE$.apply(Node.COORDINATOR, Util.immutableSingletonSeq(record));
    ((SimpleDnsCache) Dns.get(system).cache())
        .put(new Tuple2<>(Node.COORDINATOR, DnsProtocol.ipRequestType()), answer, forever);
  }
}
