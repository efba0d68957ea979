package io.mrcmon.core.models.pattern;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.Queues;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Contexts by id. When it is full, the least recently used gives up its place. */
final class ContextTable<C extends Context> {
  private static final int ALL = 0;

  private final Queues order = new Queues(1);
  private final int capacity;
  private final Supplier<C> factory;

  /** The context of node n is at n - 1, since node 0 is the queue's sentinel. */
  private final List<C> contexts = new ArrayList<>();

  ContextTable(int capacity, Supplier<C> factory) {
    this.capacity = capacity;
    this.factory = factory;
    order.expect(capacity);
  }

  /** The context, which becomes the most recently used; null if there is none. */
  @Nullable C touch(long id) {
    int node = order.older(ALL);
    if (node == Queues.ABSENT || order.block(node) != id) {
      node = order.find(id);
      if (node == Queues.ABSENT) {
        return null;
      }
      order.move(node, ALL);
    }
    return at(node);
  }

  /** The context, leaving the order as it is; null if there is none. */
  @Nullable C find(long id) {
    int node = order.find(id);
    return node == Queues.ABSENT ? null : at(node);
  }

  /** Adds a context that is absent. */
  C add(long id) {
    if (order.size() == capacity) {
      order.remove(order.oldest(ALL));
    }
    int node = order.add(id, ALL);
    if (node > contexts.size()) {
      contexts.add(factory.get());
    }
    C context = at(node);
    context.reuseAs(id);
    return context;
  }

  /** From the least recently used to the most. */
  List<C> inOrder() {
    return IntStream.iterate(order.oldest(ALL), node -> node != Queues.ABSENT, order::newer)
        .mapToObj(this::at)
        .toList();
  }

  /** Every context. The order differs after a restore, so no result may depend on it. */
  List<C> unordered() {
    return contexts;
  }

  void save(StateWriter out) {
    out.writeInt(order.size());
    for (C context : inOrder()) {
      out.writeLong(context.id);
      out.writeString(context.label);
      out.writeByte(context.pattern.code());
      out.writeDouble(context.period);
      out.writeDouble(context.references);
      context.save(out);
    }
  }

  void restore(StateReader in) {
    for (int left = in.readCount(); left > 0; left--) {
      C context = add(in.readLong());
      context.label = in.readString();
      context.pattern = PatternTag.pattern(in.readByte());
      context.period = in.readDouble();
      context.references = in.readDouble();
      context.restore(in);
    }
  }

  private C at(int node) {
    return contexts.get(node - 1);
  }
}
