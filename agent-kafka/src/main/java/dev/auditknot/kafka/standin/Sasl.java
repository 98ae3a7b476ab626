package dev.auditknot.kafka.standin;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.util.Map;
import javax.security.auth.callback.CallbackHandler;
import javax.security.sasl.SaslClient;
import javax.security.sasl.SaslClientFactory;
import javax.security.sasl.SaslException;
import org.jspecify.annotations.Nullable;

/** Finds a mechanism among the providers of {@link Security}. */
public final class Sasl {
  private Sasl() {}

  public static @Nullable SaslClient createSaslClient(
      String[] mechanisms,
      @Nullable String authorizationId,
      String protocol,
      String server,
      Map<String, ?> properties,
      CallbackHandler callbacks)
      throws SaslException {
    for (Provider provider : Security.providers()) {
      // Kafka asks for one mechanism at a time.
      Provider.Service service = provider.getService("SaslClientFactory", mechanisms[0]);
      if (service != null) {
        try {
          return ((SaslClientFactory) service.newInstance(null))
              .createSaslClient(
                  mechanisms, authorizationId, protocol, server, properties, callbacks);
        } catch (NoSuchAlgorithmException e) {
          throw new SaslException("cannot use the mechanism " + mechanisms[0], e);
        }
      }
    }
    return null;
  }
}
