package io.mrcmon.server.fleet;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Finds the start of an order without sorting all the rest. */
public final class Leaders {
  private Leaders() {}

  /** The first {@code count} items, in order. */
  public static <T> List<T> of(List<T> items, Comparator<T> order, long count) {
    if (count == 0) {
      return List.of();
    }
    if (count > items.size() / 4) {
      return items.stream().sorted(order).limit(count).toList();
    }
    PriorityQueue<T> lastFirst = new PriorityQueue<>(order.reversed());
    for (T item : items) {
      if (lastFirst.size() < count) {
        lastFirst.add(item);
      } else if (order.compare(item, lastFirst.element()) < 0) {
        lastFirst.remove();
        lastFirst.add(item);
      }
    }
    return lastFirst.stream().sorted(order).toList();
  }
}
