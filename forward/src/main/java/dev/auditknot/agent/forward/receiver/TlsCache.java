package dev.auditknot.agent.forward.receiver;

import dev.auditknot.agent.forward.setup.Settings;
import java.io.IOException;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** What is made from a forwarder's certificates, and made anew when their files change. */
final class TlsCache<T> {
  private final Settings settings;
  private final boolean used;
  private final Function<SSLContext, T> maker;
  private Tls madeFrom;
  private @Nullable T made;

  /** Checks the files, and makes nothing yet. */
  TlsCache(Settings settings, Address address, Function<SSLContext, T> maker) {
    this.settings = settings;
    this.used = address.secure();
    this.maker = maker;
    madeFrom = Tls.of(settings, used);
  }

  synchronized T get() throws IOException {
    Tls now = Tls.of(settings, used);
    if (made == null || !now.equals(madeFrom)) {
      made = maker.apply(now.context());
      madeFrom = now;
    }
    return made;
  }
}
