package org.sqhd.actors.cluster;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.util.Optional;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.RunException;

/**
 * A plain connection to the coordinator's port that carries nothing. Opening it tells whether a run
 * is there, whether the key fits, and which interface leads to it; Akka would only time out. It
 * closes the moment that the coordinator's process ends.
 */
final class ProbeConnection implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 10_000;

  private final Socket socket;

  private ProbeConnection(Socket socket) {
    this.socket = socket;
  }

  /**
   * Connects.
   *
   * @throws IOException if no run answers yet
   * @throws RunException if the run has another key
   */
  static ProbeConnection open(Endpoint coordinator, Optional<ClusterKey> key) throws IOException {
    Socket socket = connect(coordinator);
    try {
      return new ProbeConnection(new MutualTls(key).secure(socket));
    } catch (IOException failed) {
      socket.close();
      if (sawCertificate(failed)) {
        throw new RunException.Failure(
            "The run at "
                + coordinator
                + (key.isPresent() ? " has another key." : " needs a key.")
                + " Give --key a copy of the file that the run was given.");
      }
      if (key.isPresent()) {
        throw new IOException("it does not answer in TLS; was the run given --key?", failed);
      }
      return new ProbeConnection(connect(coordinator));
    }
  }

  private static Socket connect(Endpoint coordinator) throws IOException {
    InetSocketAddress address = new InetSocketAddress(coordinator.host(), coordinator.port());
    if (address.isUnresolved()) {
      throw new UnknownHostException("the host name is unknown");
    }
    Socket socket = new Socket(Proxy.NO_PROXY);
    try {
      socket.connect(address, TIMEOUT_MILLIS);
      socket.setSoTimeout(TIMEOUT_MILLIS);
      socket.setKeepAlive(true);
      return socket;
    } catch (IOException failed) {
      socket.close();
      throw failed;
    }
  }

  private static boolean sawCertificate(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof CertificateException || (cause != null && sawCertificate(cause));
  }

  InetAddress here() {
    return socket.getLocalAddress();
  }

  InetSocketAddress there() {
    return new InetSocketAddress(socket.getInetAddress(), socket.getPort());
  }

  /** Calls back, from a thread of its own, when either end closes the connection. */
  void watch(Runnable onClose) {
    Thread watcher =
        new Thread(
            () -> {
              try {
                socket.setSoTimeout(0);
                socket.getInputStream().transferTo(OutputStream.nullOutputStream());
              } catch (IOException broken) {
                // As good as closed.
              }
              onClose.run();
            },
            "sqhd-probe");
    watcher.setDaemon(true);
    watcher.start();
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException broken) {
      // As good as closed.
    }
  }
}
