package org.sqhd.actors.cluster;

import akka.actor.ActorSystem;
import akka.actor.setup.ActorSystemSetup;
import akka.remote.RemoteTransportException;
import akka.remote.artery.tcp.SSLEngineProviderSetup;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.net.InetAddress;
import java.util.Map;
import java.util.Optional;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.Listen;
import org.sqhd.actors.RunException;
import org.sqhd.actors.pipeline.Systems;

/** Where and how one actor system of a cluster listens. */
public final class Node {
  /**
   * The coordinator's host in its Akka address. Akka drops messages to any other spelling of a
   * node's address, so this one is fixed, and each worker maps it to the host that it was given.
   */
  static final String COORDINATOR = "coordinator.invalid";

  /**
   * Its whole address instead when it advertises another port than it opens, so that workers may
   * come by either. They reach this one through a {@link LoopbackRelay}.
   */
  static final Endpoint FORWARDED = new Endpoint("forwarded-coordinator.invalid", 29_471);

  private final String role;
  private final InetAddress bindAddress;
  private final int bindPort;
  private final Endpoint canonical;
  private final Optional<Endpoint> advertised;
  private final Optional<ClusterKey> key;

  private Node(
      String role,
      InetAddress bindAddress,
      int bindPort,
      Endpoint canonical,
      Optional<Endpoint> advertised,
      Optional<ClusterKey> key) {
    this.role = role;
    this.bindAddress = bindAddress;
    this.bindPort = bindPort;
    this.advertised = advertised;
    this.key = key;
    this.canonical = canonical;
  }

  /** Checks the addresses and reads the key, but opens nothing. */
  public static Node coordinator(Listen listen) {
    Optional<ClusterKey> key = listen.key().map(ClusterKey::read);
    InetAddress bind = Addresses.toBind(listen.bind());
    check(Optional.of(listen.bind()), listen.advertise(), key);
    int port = listen.bind().port();
    boolean forwarded = listen.advertise().filter(shown -> shown.port() != port).isPresent();
    Endpoint canonical = forwarded ? FORWARDED : new Endpoint(COORDINATOR, port);
    return new Node("coordinator", bind, port, canonical, listen.advertise(), key);
  }

  /**
   * A worker whose addresses have passed {@link #check}.
   *
   * @param route the local address that leads to the coordinator
   */
  static Node worker(
      InetAddress route,
      Optional<Endpoint> bind,
      Optional<Endpoint> advertise,
      Optional<ClusterKey> key) {
    InetAddress address = bind.map(Addresses::toBind).orElse(route);
    int port = bind.map(Endpoint::port).orElse(0);
    Endpoint own =
        new Endpoint(Addresses.literal(address.isAnyLocalAddress() ? route : address), port);
    return new Node("worker", address, port, advertise.orElse(own), advertise, key);
  }

  static void check(
      Optional<Endpoint> bind, Optional<Endpoint> advertise, Optional<ClusterKey> key) {
    if (advertise.isPresent()) {
      Addresses.requirePort("--advertise", advertise.get());
      if (bind.isEmpty() || bind.get().port() == 0) {
        throw new RunException.BadInput(
            "--advertise needs --listen HOST:PORT with the port that it leads to.");
      }
    }
    if (key.isEmpty()) {
      bind.ifPresent(endpoint -> Addresses.requireLoopback("--listen", endpoint));
      advertise.ifPresent(endpoint -> Addresses.requireLoopback("--advertise", endpoint));
    }
  }

  /** Opens the port. */
  public ActorSystem start(int threads) {
    String artery = "akka.remote.artery.";
    Config cluster = ConfigFactory.parseResources(Node.class, "cluster.conf");
    Config settings =
        ConfigFactory.parseMap(
                Map.of(
                    artery + "transport", key.isPresent() ? "tls-tcp" : "tcp",
                    artery + "canonical.hostname", canonical.host(),
                    artery + "canonical.port", canonical.port(),
                    artery + "bind.hostname", Addresses.literal(bindAddress),
                    artery + "bind.port", bindPort))
            .withFallback(cluster.getConfig("sqhd." + role))
            .withFallback(cluster);
    ActorSystemSetup setup =
        key.isPresent()
            ? ActorSystemSetup.create(SSLEngineProviderSetup.create(system -> new MutualTls(key)))
            : ActorSystemSetup.empty();
    try {
      return Systems.start(threads, settings, setup);
    } catch (RemoteTransportException unbound) {
      throw new RunException.Failure(
          "Cannot listen on "
              + new Endpoint(Addresses.literal(bindAddress), bindPort)
              + ": the port is in use, or the address is not one of this machine. Give --listen"
              + " another.",
          unbound);
    }
  }

  /** How to join this coordinator, whose Akka address has that port. */
  String invitation(int port) {
    String host =
        bindAddress.isAnyLocalAddress() ? Addresses.thisMachine() : Addresses.literal(bindAddress);
    return "Workers "
        + (advertised.isEmpty() && bindAddress.isLoopbackAddress() ? "on this machine " : "")
        + "can join with: sqhd worker --join "
        + advertised.orElse(new Endpoint(host, port))
        + (key.isPresent() ? " --key FILE" : "");
  }
}
