package dev.auditknot.agent.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class MembersTest {
  private final Members.Property id = new Members(null).property("id");

  private record Order(String id) {}

  private static final class Customer {
    final long id = 7;
  }

  @Test
  void oneStepReadsEachClassThatItMeetsInItsOwnWay() throws ReflectiveOperationException {
    for (int round = 0; round < 2; round++) {
      assertThat(id.read(Map.of("id", "m-1"))).isEqualTo("m-1");
      assertThat(id.read(new Order("o-" + round))).isEqualTo("o-" + round);
      assertThat(id.read(new Customer())).isEqualTo(7L);
    }
  }

  @Test
  void aClassWithoutThePropertyIsRefusedEachTimeAndHidesNoOther()
      throws ReflectiveOperationException {
    for (int round = 0; round < 2; round++) {
      assertThatThrownBy(() -> id.read("text"))
          .isInstanceOf(NoSuchFieldException.class)
          .hasMessage("java.lang.String has no getter or field 'id' that can be read");
    }
    assertThat(id.read(new Order("o-1"))).isEqualTo("o-1");
  }
}
