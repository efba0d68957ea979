package io.mrcmon.core.models.policy;

import static io.mrcmon.core.models.policy.Parameter.count;
import static io.mrcmon.core.models.policy.Parameter.share;

import io.mrcmon.core.models.real.spec.RealCache;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The registry of policies. A new policy is one class and one entry here. */
public final class Policies {

  private static final List<Entry> ALL =
      List.of(
          entry("lru", Lru::new).sliding(),
          entry("fifo", Fifo::new),
          entry("clock", ClockPolicy::new, count("bits", 1, 1, 4, 1.0, 2.0, 3.0)),
          entry("lfu", Lfu::new).scaled(Scaling.NOISY),
          entry("sieve", Sieve::new),
          entry(
                  "2q",
                  TwoQueue::new,
                  share("kin", 0.25, 0, 1),
                  share("kout", 0.5, 0, 8, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0))
              .sliding(),
          entry("arc", Arc::new).sliding(),
          entry(
                  "lirs",
                  Lirs::new,
                  share("f", 2, 1, 16, 1.1, 1.5, 2.0, 2.5, 3.0),
                  share("hir", 0.01, 0, 0.5))
              .sliding(),
          entry(
              "s3fifo",
              S3Fifo::new,
              share("small", 0.1, 0, 1, 0.02, 0.05, 0.1, 0.2, 0.4),
              share("ghost", 0.9, 0, 8),
              count("hits", 2, 1, 3, 1.0, 2.0)),
          entry(
                  "wtinylfu",
                  WindowTinyLfu::new,
                  share("window", 0.01, 0, 1, 0.01, 0.05, 0.2, 0.4, 0.8),
                  share("protected", 0.8, 0, 1))
              .orderSensitive()
              .scaled(Scaling.UNEVEN),
          new Entry("opt", null, List.of(count("window", 32, 2, 4096)), false, true, Scaling.EVEN));

  private static final List<String> NAMES = ALL.stream().map(Entry::name).toList();

  private Policies() {}

  public static List<String> names() {
    return NAMES;
  }

  static Entry named(String name) {
    for (Entry entry : ALL) {
      if (entry.name().equals(name)) {
        return entry;
      }
    }
    throw new IllegalArgumentException(
        "'"
            + name
            + "' is not a policy; there are "
            + String.join(", ", names())
            + ", and the real caches "
            + RealCache.labels());
  }

  private static Entry entry(String name, Factory factory, Parameter... parameters) {
    return new Entry(name, factory, List.of(parameters), false, true, Scaling.EVEN);
  }

  /** How well a mini-cache stands for a full one. */
  enum Scaling {
    EVEN,
    /** An early choice of one block can last for good, so chance does not average out in time. */
    NOISY,
    /** Besides, the misses can turn on a single block, which a sample may lack. */
    UNEVEN
  }

  interface Factory {
    Policy create(int capacityBlocks, QueueFactory queueFactory);
  }

  /** The factory is null for OPT, which no cache can run. */
  record Entry(
      String name,
      @Nullable Factory factory,
      List<Parameter> parameters,
      boolean slides,
      boolean startsLateExactly,
      Scaling scaling) {

    Entry sliding() {
      return new Entry(name, factory, parameters, true, startsLateExactly, scaling);
    }

    /**
     * Marks a policy that lacks {@link CacheKind#startsLateExactly}: its state depends on more than
     * each block's first and last use.
     */
    Entry orderSensitive() {
      return new Entry(name, factory, parameters, slides, false, scaling);
    }

    Entry scaled(Scaling how) {
      return new Entry(name, factory, parameters, slides, startsLateExactly, how);
    }
  }
}
