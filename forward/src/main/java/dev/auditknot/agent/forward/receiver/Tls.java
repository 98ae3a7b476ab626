package dev.auditknot.agent.forward.receiver;

import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.sink.SinkException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/**
 * A forwarder's certificates and key, each in base64. Reading them starts nothing of the JDK's
 * security; the context is the forwarder's own, and the JVM's default is left alone.
 */
record Tls(boolean used, List<String> authorities, List<String> chain, List<String> key) {
  private static final String CERTIFICATE = "CERTIFICATE";

  static Tls of(Settings settings, boolean used) {
    for (String option : List.of("ca-file", "cert-file", "key-file")) {
      if (!used && settings.get(option).isPresent()) {
        throw settings.wrong(option, "has no effect without TLS; use an https:// or tls:// url");
      }
    }
    List<String> chain = blocks(settings, "cert-file", CERTIFICATE, "");
    List<String> key =
        blocks(
            settings,
            "key-file",
            "PRIVATE KEY",
            "; convert the key with: openssl pkcs8 -topk8 -nocrypt -in OLD -out NEW");
    if (chain.isEmpty() != key.isEmpty()) {
      throw settings.wrong(
          key.isEmpty() ? "key-file" : "cert-file",
          "is missing; a client certificate needs both cert-file and key-file");
    }
    return new Tls(used, blocks(settings, "ca-file", CERTIFICATE, ""), chain, key);
  }

  SSLContext context() throws IOException {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keyManagers(), used ? trustManagers() : new TrustManager[0], null);
      return context;
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new SinkException(
          SinkException.Kind.MISCONFIGURED, "ca-file, cert-file or key-file cannot be used: " + e);
    }
  }

  @Override
  public String toString() {
    return "Tls";
  }

  private TrustManager[] trustManagers() throws GeneralSecurityException, IOException {
    KeyStore trusted = authorities.isEmpty() ? null : emptyStore();
    Certificate[] certificates = certificates(authorities);
    for (int i = 0; trusted != null && i < certificates.length; i++) {
      trusted.setCertificateEntry("ca" + i, certificates[i]);
    }
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(trusted);
    return factory.getTrustManagers();
  }

  private KeyManager[] keyManagers() throws GeneralSecurityException, IOException {
    if (key.isEmpty()) {
      return new KeyManager[0];
    }
    Certificate[] certificates = certificates(chain);
    PrivateKey privateKey =
        KeyFactory.getInstance(certificates[0].getPublicKey().getAlgorithm())
            .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(key.get(0))));
    // The store lives in memory only, and insists on a password.
    char[] password = "in memory".toCharArray();
    KeyStore store = emptyStore();
    store.setKeyEntry("client", privateKey, password, certificates);
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, password);
    return factory.getKeyManagers();
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }

  private static Certificate[] certificates(List<String> blocks) throws GeneralSecurityException {
    Certificate[] certificates = new Certificate[blocks.size()];
    for (int i = 0; i < certificates.length; i++) {
      byte[] encoded = Base64.getMimeDecoder().decode(blocks.get(i));
      certificates[i] =
          CertificateFactory.getInstance("X.509")
              .generateCertificate(new ByteArrayInputStream(encoded));
    }
    return certificates;
  }

  private static List<String> blocks(
      Settings settings, String option, String label, String advice) {
    List<String> blocks = new ArrayList<>();
    if (settings.get(option).isPresent()) {
      String begin = "-----BEGIN " + label + "-----";
      Matcher block = Pattern.compile(begin + "([^-]+)-----END").matcher(settings.text(option));
      while (block.find()) {
        blocks.add(block.group(1));
      }
      if (blocks.isEmpty()) {
        throw settings.wrong(option, "must be a PEM file with " + begin + advice);
      }
    }
    return blocks;
  }
}
