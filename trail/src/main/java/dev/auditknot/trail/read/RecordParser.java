package dev.auditknot.trail.read;

/** Reads one line as a record. To go through many, see {@link RecordScanner}. */
public final class RecordParser {
  private RecordParser() {}

  public static RecordHead parse(byte[] line) throws MalformedTrailException {
    return parse(line, 0, line.length);
  }

  /**
   * Takes a line without its line end, and copies what it keeps.
   *
   * @throws MalformedTrailException with the reason, if the line is no record
   */
  public static RecordHead parse(byte[] bytes, int offset, int length)
      throws MalformedTrailException {
    RecordScanner scanner = new RecordScanner();
    scanner.scan(bytes, offset, length);
    return scanner.toHead();
  }
}
