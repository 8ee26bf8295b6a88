package org.sqhd.actors.cluster;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.util.ArrayList;
import java.util.List;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunException;

/** Makes cluster keys with the JDK's {@code keytool}, its only public way to sign a certificate. */
public final class KeyGenerator {
  private static final String ALIAS = "sqhd";

  /** Not a secret: the store lives for a moment in a directory that only its owner can enter. */
  private static final String PASSWORD = "temporary";

  private static final String[] ARGUMENTS = {
    "-genkeypair",
    "-keyalg",
    "EC",
    "-groupname",
    "secp256r1",
    "-dname",
    "CN=sqhd",
    "-startdate",
    "-1y",
    "-validity",
    "36500",
    "-storetype",
    "PKCS12",
    "-alias",
    ALIAS,
    "-storepass",
    PASSWORD
  };

  private KeyGenerator() {}

  public static void write(Path file) {
    try {
      String pem = generate().toPem();
      create(file);
      try {
        Files.writeString(file, pem, US_ASCII);
      } catch (IOException failure) {
        Files.delete(file);
        throw failure;
      }
    } catch (IOException | GeneralSecurityException failure) {
      throw new RunException.Failure(
          "Cannot make the key " + file + ": " + Messages.cause(failure) + ".", failure);
    }
  }

  private static void create(Path file) throws IOException {
    try {
      if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      } else {
        Files.createFile(file);
      }
    } catch (FileAlreadyExistsException exists) {
      throw new RunException.BadInput(
          file + " exists, and a key is never overwritten. Choose another name, or delete it.");
    } catch (NoSuchFileException noFolder) {
      throw new RunException.BadInput(
          "The folder of " + file + " does not exist. Create it first.");
    }
  }

  private static ClusterKey generate() throws IOException, GeneralSecurityException {
    Path scratch = Files.createTempDirectory("sqhd-key");
    Path store = scratch.resolve("key.p12");
    try {
      List<String> command = new ArrayList<>(List.of(ARGUMENTS));
      command.add(0, Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
      command.addAll(List.of("-keystore", store.toString()));
      Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
      keytool.getOutputStream().close();
      String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
      if (keytool.onExit().join().exitValue() != 0) {
        throw new IOException(output.strip());
      }
      KeyStore keys = KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
      return new ClusterKey(
          (PrivateKey) keys.getKey(ALIAS, PASSWORD.toCharArray()), keys.getCertificate(ALIAS));
    } finally {
      Files.deleteIfExists(store);
      Files.delete(scratch);
    }
  }
}
