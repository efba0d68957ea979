package io.mrcmon.server.fleet;

import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.advice.pool.Allocation;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.formats.message.AgentReport;
import io.mrcmon.server.measured.AgentView;
import io.mrcmon.server.measured.Audits;
import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The last message of each volume and pool. One thread writes, and any may read. */
public final class Fleet {
  /** Freeing looks at every volume, so it is done only this often. */
  private static final long FREE_EVERY_MILLIS = 30_000;

  private record DatedPool(Allocation allocation, long publishedMillis) {}

  private final Map<String, VolumeSummary> volumes = new ConcurrentHashMap<>();
  private final Map<String, DatedPool> pools = new ConcurrentHashMap<>();
  private final FleetHistories histories;
  private final Audits audits = new Audits();
  private final Clock clock;
  private final long staleMillis;
  private final long forgetMillis;
  private long freedMillis = Long.MIN_VALUE;

  public Fleet(Clock clock, Duration staleAfter, Duration forgetAfter, long historyBytes) {
    this.histories = new FleetHistories(historyBytes);
    this.clock = clock;
    this.staleMillis = staleAfter.toMillis();
    this.forgetMillis = forgetAfter.toMillis();
  }

  /** Holds the message as it is. */
  public void put(Tuning tuning, long publishedMillis) {
    put(tuning, () -> tuning, publishedMillis);
  }

  /** Holds only a summary, and has {@code again} give the message whenever it is shown. */
  public void put(Tuning tuning, Supplier<Tuning> again, long publishedMillis) {
    volumes.put(tuning.volume(), VolumeSummary.of(tuning, again, dated(publishedMillis)));
    audits.add(tuning);
  }

  public void put(AgentReport report, long publishedMillis) {
    audits.add(report, dated(publishedMillis));
  }

  public void put(Allocation allocation, long publishedMillis) {
    pools.put(allocation.pool(), new DatedPool(allocation, dated(publishedMillis)));
  }

  public void put(Column column, long publishedMillis) {
    histories.add(column, dated(publishedMillis));
  }

  public void removeVolume(String name) {
    volumes.remove(name);
    histories.remove(name);
  }

  public void removeAgent(String volume) {
    audits.remove(volume);
  }

  public void removePool(String name) {
    pools.remove(name);
  }

  /**
   * Frees the volumes and pools that have been silent for too long. Readers stop seeing them on
   * time, whether or not this has been called.
   */
  public void forgetSilent() {
    long now = clock.millis();
    if (now >= freedMillis && now < freedMillis + Math.min(FREE_EVERY_MILLIS, forgetMillis / 10)) {
      return;
    }
    freedMillis = now;
    volumes.values().removeIf(entry -> !isKept(entry.publishedMillis(), now));
    pools.values().removeIf(entry -> !isKept(entry.publishedMillis(), now));
    histories.forgetUpTo(now - forgetMillis, volumes::containsKey);
    audits.forgetUpTo(now - forgetMillis, volumes::containsKey);
  }

  public FleetHistories histories() {
    return histories;
  }

  public Census census() {
    long now = clock.millis();
    List<VolumeSummary> kept =
        volumes.values().stream().filter(entry -> isKept(entry.publishedMillis(), now)).toList();
    return new Census(kept, now, staleMillis, audits);
  }

  public Optional<VolumeSummary> summary(String name) {
    return Optional.ofNullable(volumes.get(name))
        .filter(entry -> isKept(entry.publishedMillis(), clock.millis()));
  }

  public Optional<Volume> volume(String name) {
    return summary(name)
        .map(entry -> new Census(List.of(entry), clock.millis(), staleMillis, audits).whole(entry));
  }

  /** The volumes that have an agent but no tuning message, as when every request is dropped. */
  public List<String> unmodelled() {
    return audits
        .reportedAfter(clock.millis() - forgetMillis)
        .filter(name -> summary(name).isEmpty())
        .sorted()
        .toList();
  }

  public Optional<AgentView> agent(String volume) {
    return Optional.ofNullable(audits.view(volume, clock.millis()));
  }

  /** Every pool, by name. */
  public List<Allocation> pools() {
    long now = clock.millis();
    return pools.values().stream()
        .filter(entry -> isKept(entry.publishedMillis(), now))
        .map(DatedPool::allocation)
        .sorted(Comparator.comparing(Allocation::pool))
        .toList();
  }

  public Optional<Allocation> pool(String name) {
    return Optional.ofNullable(pools.get(name))
        .filter(entry -> isKept(entry.publishedMillis(), clock.millis()))
        .map(DatedPool::allocation);
  }

  /** A message with no time, or one from a clock that runs ahead, ages from its arrival. */
  private long dated(long publishedMillis) {
    long now = clock.millis();
    return publishedMillis < 0 ? now : Math.min(publishedMillis, now);
  }

  private boolean isKept(long publishedMillis, long now) {
    return now - publishedMillis < forgetMillis;
  }
}
