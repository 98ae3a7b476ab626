package dev.auditknot.it.forward;

import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/**
 * A private authority with a server's certificate for 127.0.0.1 and a client's, and a second
 * authority.
 */
record Certificates(Path dir) {
  static Certificates make(Path dir) {
    Project.requirePrograms("openssl");
    Running.shell(
            dir,
            """
            set -e
            new() { openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 \\
              -subj /CN=$1 -keyout $1.key -out $1.pem "${@:2}"; }
            leaf() { new $1 -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE "${@:2}"; }
            new ca; new other; leaf client; leaf server -addext subjectAltName=IP:127.0.0.1
            openssl pkcs12 -export -in server.pem -inkey server.key -out server.p12 -passout pass:store
            """)
        .assertStatus(0);
    return new Certificates(dir);
  }

  Path file(String name) {
    return dir.resolve(name);
  }

  SSLContext serverContext() throws IOException, GeneralSecurityException {
    char[] password = "store".toCharArray();
    KeyStore store = KeyStore.getInstance(file("server.p12").toFile(), password);
    try (InputStream in = Files.newInputStream(file("ca.pem"))) {
      store.setCertificateEntry(
          "ca", CertificateFactory.getInstance("X.509").generateCertificate(in));
    }
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, password);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }
}
