package com.acme.capture;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Values that say so on standard output if any of their code runs. */
final class Traps {
  private Traps() {}

  static List<Object> all() {
    List<Object> cyclic = new ArrayList<>();
    cyclic.add(cyclic);
    return List.of(
        new Plain(),
        new Money(),
        new Day(),
        new Rows(),
        new Grown(),
        Collections.unmodifiableList(new Rows()),
        Map.of("k", new Plain()),
        List.of(new Plain()),
        Optional.of(new Plain()),
        cyclic);
  }

  private static RuntimeException sprung() {
    System.out.println("SPRUNG");
    return new IllegalStateException();
  }

  static final class Plain {
    @Override
    public String toString() {
      throw sprung();
    }

    @Override
    public int hashCode() {
      throw sprung();
    }

    @Override
    public boolean equals(Object other) {
      throw sprung();
    }
  }

  static final class Money extends BigDecimal {
    Money() {
      super(1);
    }

    @Override
    public String toString() {
      throw sprung();
    }

    @Override
    public BigInteger unscaledValue() {
      throw sprung();
    }
  }

  static final class Day extends Date {
    @Override
    public long getTime() {
      throw sprung();
    }
  }

  static final class Rows extends AbstractList<String> {
    @Override
    public String get(int index) {
      throw sprung();
    }

    @Override
    public int size() {
      throw sprung();
    }
  }

  static final class Grown extends ArrayList<String> {
    @Override
    public Iterator<String> iterator() {
      throw sprung();
    }
  }
}
