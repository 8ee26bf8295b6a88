package org.sqhd.actors.cluster;

import akka.actor.ActorSystem;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Tcp;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Passes connections from a given loopback port to the coordinator, for as long as the actor system
 * lives. Akka connects only to the port in a node's address, and this lets the real one differ. TLS
 * passes through unopened.
 */
final class LoopbackRelay {
  private LoopbackRelay() {}

  /** Completes with the loopback address that it took. */
  static CompletionStage<InetAddress> open(ActorSystem system, int port, InetSocketAddress target) {
    // An address of its own leaves the port to other workers here. macOS has only 127.0.0.1.
    String own =
        "127."
            + String.join(
                ".",
                ThreadLocalRandom.current().ints(3, 1, 255).mapToObj(String::valueOf).toList());
    return bind(system, own, port, target)
        .exceptionallyCompose(unavailable -> bind(system, "127.0.0.1", port, target));
  }

  private static CompletionStage<InetAddress> bind(
      ActorSystem system, String host, int port, InetSocketAddress target) {
    Tcp tcp = Tcp.get(system);
    String there = target.getAddress().getHostAddress();
    return tcp.bind(host, port)
        .to(
            Sink.foreach(
                near -> near.handleWith(tcp.outgoingConnection(there, target.getPort()), system)))
        .run(system)
        .thenApply(binding -> binding.localAddress().getAddress());
  }
}
