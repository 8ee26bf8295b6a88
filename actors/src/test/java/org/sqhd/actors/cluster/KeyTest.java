package org.sqhd.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.sqhd.actors.Trials.await;

import akka.actor.ActorSystem;
import akka.cluster.Cluster;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.Listen;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunException;
import org.sqhd.actors.Trials;
import org.sqhd.actors.pipeline.Systems;

class KeyTest extends LoopbackCluster {
  /** The worker's own check of the key is a courtesy; the transport must not depend on it. */
  @Test
  void onlyTheKeyOpensTheCluster() {
    try (Run run = coordinate(KEY)) {
      List<ActorSystem> systems =
          List.of(Optional.<Path>empty(), OTHER_KEY, KEY).stream()
              .map(file -> file.map(ClusterKey::read))
              .map(its -> Node.worker(LOOPBACK, Optional.empty(), Optional.empty(), its).start(1))
              .toList();
      List<? extends CompletableFuture<?>> welcomes =
          systems.stream()
              .map(system -> Membership.join(system, new InetSocketAddress(LOOPBACK, port)))
              .toList();
      await(welcomes.get(2)::isDone);
      Trials.pause(1500);

      assertThat(welcomes).map(CompletableFuture::isDone).containsExactly(false, false, true);
      assertThat(Cluster.get(run.system()).state().getMembers()).hasSize(2);
      systems.forEach(Systems::stop);
    }
  }

  /** A client that trusts the run, as an intruder would, and offers no certificate. */
  @Test
  void theRunDemandsTheClientsCertificate() throws Exception {
    KeyStore trusted = KeyStore.getInstance("JKS");
    trusted.load(null, null);
    trusted.setCertificateEntry("run", ClusterKey.read(KEY.orElseThrow()).certificate());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("SunX509");
    trust.init(trusted);
    SSLContext context = SSLContext.getInstance("TLSv1.3");
    context.init(null, trust.getTrustManagers(), null);

    try (Run run = coordinate(KEY);
        Socket socket = context.getSocketFactory().createSocket(LOOPBACK, port)) {
      socket.setSoTimeout(60_000);
      // An accepted connection would stay open and silent, until the timeout.
      Throwable closed =
          catchThrowable(
              () -> {
                if (socket.getInputStream().read() < 0) {
                  throw new EOFException();
                }
              });
      assertThat(closed)
          .isInstanceOf(IOException.class)
          .isNotInstanceOf(SocketTimeoutException.class);
      assertThat(run.status().workers()).isEmpty();
    }
  }

  @Test
  void aKeyIsPrivateAndIsNeverOverwritten() throws IOException {
    Path file = KEY.orElseThrow();
    String before = Files.readString(file);

    assertThatThrownBy(() -> KeyGenerator.write(file)).isInstanceOf(RunException.BadInput.class);

    assertThat(file).hasContent(before);
    if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void aKeySurvivesWindowsLineEndsButNotDamage() throws IOException {
    String text = Files.readString(KEY.orElseThrow());
    String other = Files.readString(OTHER_KEY.orElseThrow());
    String divide = "-----BEGIN CERT";
    Path copy = folder.resolve("copy.key");

    Files.writeString(copy, "\ufeff" + text.replace("\n", "\r\n"));
    assertThat(ClusterKey.read(copy)).isEqualTo(ClusterKey.read(KEY.orElseThrow()));

    String mixed = text.substring(0, text.indexOf(divide)) + other.substring(other.indexOf(divide));
    for (String damaged : List.of("", text.substring(0, text.length() - 60), mixed)) {
      Files.writeString(copy, damaged);
      assertThatThrownBy(() -> ClusterKey.read(copy))
          .isInstanceOf(RunException.BadInput.class)
          .hasMessageContaining("sqhd keygen");
    }
  }

  /** Describing a node opens no socket. */
  @Test
  void anyAddressButLoopbackNeedsAKey() {
    Endpoint everywhere = new Endpoint("0.0.0.0", port);
    Endpoint here = new Endpoint("127.0.0.1", port);
    for (Listen listen :
        List.of(
            new Listen(everywhere, Optional.empty(), Optional.empty()),
            new Listen(here, Optional.of(everywhere), Optional.empty()))) {
      assertThatThrownBy(() -> Node.coordinator(listen))
          .isInstanceOf(RunException.BadInput.class)
          .hasMessageContaining("needs --key");
    }
  }
}
