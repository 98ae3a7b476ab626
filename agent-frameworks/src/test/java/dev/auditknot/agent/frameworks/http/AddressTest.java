package dev.auditknot.agent.frameworks.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "192.0.2.1:443, 192.0.2.1",
    "::ffff:192.0.2.1, 192.0.2.1",
    "0:0:0:0:0:0:0:1, ::1",
    "::, ::",
    "[2001:DB8:0:0:1:0:0:1]:80, 2001:db8::1:0:0:1",
    "1:0:2:3:4:5:6:7, 1:0:2:3:4:5:6:7",
    "fe80::1%eth0, fe80::1"
  })
  void anAddressHasOneSpelling(String node, String written) {
    assertThat(Address.ofNode(node)).hasToString(written);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "localhost",
        "1.2.3",
        "1.2.3.256",
        "010.0.0.1",
        "1.2.3.+4",
        "١.2.3.4",
        ":::",
        "1::2::3",
        "1:2:3:4:5:6:7",
        "1:2:3:4:5:6:7::8",
        "12345::",
        "1.2.3.4::",
        "[::1"
      })
  void anythingElseIsNoAddress(String text) {
    assertThat(Address.ofNode(text)).isNull();
  }

  @Test
  void whatTheJdkPrintsIsReadAndWrittenAsTheSameAddress() throws UnknownHostException {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      ByteBuffer bytes = ByteBuffer.allocate(16);
      while (bytes.hasRemaining()) {
        bytes.putShort((short) (random.nextBoolean() ? 0 : random.nextInt()));
      }
      Address address = new Address(bytes.getLong(0), bytes.getLong(8));
      assertThat(Address.parse(InetAddress.getByAddress(bytes.array()).getHostAddress()))
          .isEqualTo(address);
      assertThat(Address.parse(address.toString())).isEqualTo(address);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "172.16.0.0/12, 172.31.255.255, true",
    "172.16.0.0/12, 172.32.0.0, false",
    "10.1.2.3/8, ::ffff:10.9.9.9, true",
    "0.0.0.0/0, ::1, false",
    "::/0, 10.0.0.1, false",
    "fd00::/8, fdff::1, true",
    "fd00::/65, fd00::8000:0:0:0, false",
    "::1, ::1, true"
  })
  void aRangeHoldsTheAddressesWithItsPrefix(String range, String address, boolean held) {
    assertThat(AddressRange.parse(range).contains(Address.parse(address))).isEqualTo(held);
  }
}
