package io.mrcmon.server.fleet;

import io.mrcmon.core.history.Timeline;
import io.mrcmon.core.history.VolumeHistory;
import io.mrcmon.core.models.counterstack.Column;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Each volume's counter-stack columns, in one budget of memory that they share equally. */
public final class FleetHistories {
  /** A larger history stays as objects, which add little to it and need no unpacking. */
  private static final long MOST_PACKED_BYTES = 64 << 10;

  private sealed interface Held {
    long publishedMillis();
  }

  @SuppressWarnings("ArrayRecordComponent") // Histories are never compared.
  private record Small(byte[] packed, long publishedMillis) implements Held {}

  private record Large(VolumeHistory history, long publishedMillis) implements Held {}

  private final Map<String, Held> held = new HashMap<>();
  private final long budgetBytes;
  private long shares = 1;

  FleetHistories(long budgetBytes) {
    this.budgetBytes = budgetBytes;
  }

  public boolean isKept() {
    return budgetBytes > 0;
  }

  /** A snapshot, which later columns do not change. */
  public synchronized Optional<Timeline> timeline(String volume) {
    return Optional.ofNullable(held.get(volume)).map(entry -> open(volume, entry).timeline());
  }

  /** Whether the budget has cost a volume's history any detail. */
  public synchronized boolean isReduced(String volume) {
    Held entry = held.get(volume);
    return entry != null && open(volume, entry).isReduced();
  }

  synchronized void add(Column column, long publishedMillis) {
    Held entry = held.get(column.volume());
    VolumeHistory history =
        entry == null
            ? VolumeHistory.bounded(column.volume(), budgetBytes / shares)
            : open(column.volume(), entry);
    history.add(column);
    held.put(column.volume(), hold(history, publishedMillis));
    reshare();
  }

  synchronized void remove(String volume) {
    held.remove(volume);
  }

  /** Drops the histories that end by this time, unless their volume is still known. */
  synchronized void forgetUpTo(long millis, Predicate<String> known) {
    held.entrySet()
        .removeIf(e -> e.getValue().publishedMillis() <= millis && !known.test(e.getKey()));
    reshare();
  }

  /**
   * Divides the budget again. The number of shares is a power of two, so that a growing fleet
   * seldom has to resize every history.
   */
  private void reshare() {
    if (held.size() > shares || held.size() < shares / 4) {
      shares = Math.max(1, Long.highestOneBit(held.size()) * 2);
      held.replaceAll(
          (volume, entry) -> {
            VolumeHistory history = open(volume, entry);
            history.limit(budgetBytes / shares);
            return hold(history, entry.publishedMillis());
          });
    }
  }

  private VolumeHistory open(String volume, Held entry) {
    return entry instanceof Large large
        ? large.history()
        : VolumeHistory.unpack(volume, budgetBytes / shares, ((Small) entry).packed());
  }

  private static Held hold(VolumeHistory history, long publishedMillis) {
    return history.bytes() > MOST_PACKED_BYTES
        ? new Large(history, publishedMillis)
        : new Small(history.pack(), publishedMillis);
  }
}
