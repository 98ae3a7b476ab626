package dev.auditknot.trail.read;

import com.exceptionfactory.jagged.PayloadException;
import com.exceptionfactory.jagged.RecipientStanzaReader;
import com.exceptionfactory.jagged.UnsupportedRecipientStanzaException;
import com.exceptionfactory.jagged.framework.stream.StandardDecryptingChannelFactory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.channels.Channels;
import java.security.GeneralSecurityException;
import java.security.NoSuchAlgorithmException;
import java.util.List;

/** Decrypts age, and tells damaged data from a key that does not fit. */
public final class Decrypted extends BulkInput {
  private final InputStream plain;

  public Decrypted(InputStream encrypted, List<RecipientStanzaReader> keys) throws IOException {
    super(encrypted);
    try {
      plain =
          Channels.newInputStream(
              new StandardDecryptingChannelFactory()
                  .newDecryptingChannel(Channels.newChannel(encrypted), keys));
    } catch (UnsupportedRecipientStanzaException e) {
      throw new IOException(
          "none of the given keys opens it; give the secret key of one of its recipients", e);
    } catch (NoSuchAlgorithmException e) {
      throw new IOException("this Java runtime cannot decrypt it: " + e.getMessage(), e);
    } catch (GeneralSecurityException
        | PayloadException
        | BufferUnderflowException
        | IllegalArgumentException e) {
      throw damaged();
    }
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    try {
      return plain.read(bytes, offset, length);
    } catch (PayloadException e) {
      throw damaged();
    }
  }

  private static MalformedTrailException damaged() {
    return new MalformedTrailException("the file does not decrypt as age: it was changed or cut");
  }
}
