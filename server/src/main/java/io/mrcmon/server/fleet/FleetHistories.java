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
  private record DatedHistory(VolumeHistory history, long publishedMillis) {}

  private final Map<String, DatedHistory> held = new HashMap<>();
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
    return Optional.ofNullable(held.get(volume)).map(entry -> entry.history().timeline());
  }

  synchronized void add(Column column, long publishedMillis) {
    DatedHistory entry = held.get(column.volume());
    VolumeHistory history =
        entry == null
            ? VolumeHistory.bounded(column.volume(), budgetBytes / shares)
            : entry.history();
    history.add(column);
    held.put(column.volume(), new DatedHistory(history, publishedMillis));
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
      held.values().forEach(entry -> entry.history().limit(budgetBytes / shares));
    }
  }
}
