package dev.auditknot.agent.frameworks.http;

/**
 * A CIDR range.
 *
 * @param bits how many of the 128 must match
 */
record AddressRange(Address first, int bits) {
  private static final int V4_OFFSET = 96;

  /**
   * Reads a range, or an address alone.
   *
   * @throws IllegalArgumentException with what is wrong
   */
  static AddressRange parse(String text) {
    int slash = text.indexOf('/');
    String host = (slash < 0 ? text : text.substring(0, slash)).strip();
    Address address = Address.parse(host);
    if (address == null) {
      throw new IllegalArgumentException(
          "write addresses or ranges like 10.0.0.0/8 and fd00::/8; names are never looked up");
    }
    int offset = host.indexOf(':') < 0 ? V4_OFFSET : 0;
    int length =
        slash < 0 ? 128 - offset : Address.number(text.substring(slash + 1).strip(), 10, 3);
    if (length < 0 || offset + length > 128) {
      throw new IllegalArgumentException(
          "the prefix length of " + host + " must be from 0 to " + (128 - offset));
    }
    return new AddressRange(prefix(address, offset + length), offset + length);
  }

  /** A range of IPv6 addresses holds none of IPv4. */
  boolean contains(Address address) {
    return first.equals(prefix(address, bits)) && first.isV4() == address.isV4();
  }

  @Override
  public String toString() {
    return first + "/" + (first.isV4() ? bits - V4_OFFSET : bits);
  }

  private static Address prefix(Address address, int bits) {
    return new Address(address.high() & mask(bits), address.low() & mask(bits - 64));
  }

  private static long mask(int bits) {
    return bits <= 0 ? 0 : -1L << (64 - Math.min(bits, 64));
  }
}
