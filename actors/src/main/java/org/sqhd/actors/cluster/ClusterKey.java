package org.sqhd.actors.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunException;

/**
 * The secret that all machines of a run share: a private key with its self-signed certificate, kept
 * in one PEM file. To be trusted is to hold it.
 */
record ClusterKey(PrivateKey secret, Certificate certificate) {
  private static final String SECRET = "PRIVATE KEY";
  private static final String CERTIFICATE = "CERTIFICATE";
  private static final int LONGEST_FILE = 1 << 16;

  static ClusterKey read(Path file) {
    String text;
    try (InputStream in = Files.newInputStream(file)) {
      text = new String(in.readNBytes(LONGEST_FILE), ISO_8859_1);
    } catch (IOException failure) {
      throw new RunException.BadInput(
          "Cannot read the key " + file + ": " + Messages.cause(failure) + ".");
    }
    try {
      ClusterKey key =
          new ClusterKey(
              KeyFactory.getInstance("EC")
                  .generatePrivate(new PKCS8EncodedKeySpec(section(text, SECRET))),
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(new ByteArrayInputStream(section(text, CERTIFICATE))));
      key.checkHalves();
      return key;
    } catch (GeneralSecurityException | IllegalArgumentException unusable) {
      throw new RunException.BadInput(
          file
              + " is not a cluster key, or is damaged. Copy it again, or make one: sqhd keygen"
              + " FILE");
    }
  }

  String toPem() throws GeneralSecurityException {
    return section(SECRET, secret.getEncoded()) + section(CERTIFICATE, certificate.getEncoded());
  }

  Certificate[] chain() {
    return new Certificate[] {certificate};
  }

  @Override
  public String toString() {
    return "a cluster key";
  }

  private void checkHalves() throws GeneralSecurityException {
    certificate.verify(certificate.getPublicKey());
    Signature signature = Signature.getInstance("SHA256withECDSA");
    signature.initSign(secret);
    byte[] signed = signature.sign();
    signature.initVerify(certificate.getPublicKey());
    if (!signature.verify(signed)) {
      throw new GeneralSecurityException("the certificate belongs to another key");
    }
  }

  private static byte[] section(String text, String label) throws GeneralSecurityException {
    Matcher found = Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END").matcher(text);
    if (!found.find()) {
      throw new GeneralSecurityException("no " + label);
    }
    return Base64.getMimeDecoder().decode(found.group(1));
  }

  private static String section(String label, byte[] bytes) {
    String body = Base64.getMimeEncoder(64, "\n".getBytes(US_ASCII)).encodeToString(bytes);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }
}
