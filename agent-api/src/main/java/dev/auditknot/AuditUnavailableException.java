package dev.auditknot;

/** A {@link Delivery#STRICT} method did not run, because its record could not be written first. */
public final class AuditUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Agents of every version find this constructor by its signature. */
  public AuditUnavailableException(String message) {
    super(message);
  }
}
