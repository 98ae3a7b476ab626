package dev.auditknot.agent.report.coverage;

import dev.auditknot.agent.report.gather.Top;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** A list for each service, since only the end of the trail tells which services are shown. */
final class ByService<T> {
  private final Comparator<T> order;
  private final Map<String, Top<T>> lists = new TreeMap<>();

  ByService(Comparator<T> order) {
    this.order = order;
  }

  void add(String service, T item) {
    lists.computeIfAbsent(service, name -> new Top<>(order)).add(item);
  }

  Top<T> of(Predicate<String> shown) {
    Top<T> all = new Top<>(order);
    lists.forEach(
        (service, list) -> {
          if (shown.test(service)) {
            all.addAll(list);
          }
        });
    return all;
  }
}
