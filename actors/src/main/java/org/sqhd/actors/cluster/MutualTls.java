package org.sqhd.actors.cluster;

import akka.remote.artery.tcp.SSLEngineProvider;
import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import scala.Option;

/** TLS 1.3 in which each side must prove that it holds the cluster key. Host names play no part. */
final class MutualTls implements SSLEngineProvider {
  private static final String PROTOCOL = "TLSv1.3";

  private final SSLContext context;

  /** With no key it trusts nobody, which serves to find out whether a peer speaks TLS. */
  MutualTls(Optional<ClusterKey> key) {
    try {
      char[] password = {};
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      if (key.isPresent()) {
        store.setKeyEntry("key", key.get().secret(), password, key.get().chain());
      }
      KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
      keys.init(store, password);
      TrustManagerFactory trust = TrustManagerFactory.getInstance("SunX509");
      trust.init(store);
      context = SSLContext.getInstance(PROTOCOL);
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    } catch (GeneralSecurityException | IOException missing) {
      throw new IllegalStateException("this Java has no usable " + PROTOCOL, missing);
    }
  }

  /** Shakes hands as a client over a connected socket. */
  SSLSocket secure(Socket socket) throws IOException {
    SSLSocket secured =
        (SSLSocket) context.getSocketFactory().createSocket(socket, null, socket.getPort(), true);
    secured.setSSLParameters(parameters());
    secured.startHandshake();
    return secured;
  }

  @Override
  public SSLEngine createServerSSLEngine(String hostname, int port) {
    return engine(false);
  }

  @Override
  public SSLEngine createClientSSLEngine(String hostname, int port) {
    return engine(true);
  }

  @Override
  public Option<Throwable> verifyClientSession(String hostname, SSLSession session) {
    return Option.empty();
  }

  @Override
  public Option<Throwable> verifyServerSession(String hostname, SSLSession session) {
    return Option.empty();
  }

  private SSLEngine engine(boolean client) {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(client);
    engine.setSSLParameters(parameters());
    return engine;
  }

  private static SSLParameters parameters() {
    SSLParameters parameters =
        new SSLParameters(
            new String[] {"TLS_AES_128_GCM_SHA256", "TLS_AES_256_GCM_SHA384"},
            new String[] {PROTOCOL});
    parameters.setNeedClientAuth(true);
    return parameters;
  }
}
