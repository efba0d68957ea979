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

/** The last message of each volume and pool. One thread writes, and any may read. */
public final class Fleet {
  private record Dated<T>(T message, long publishedMillis) {}

  private final Map<String, Dated<Tuning>> volumes = new ConcurrentHashMap<>();
  private final Map<String, Dated<Allocation>> pools = new ConcurrentHashMap<>();
  private final FleetHistories histories;
  private final Audits audits = new Audits();
  private final Clock clock;
  private final long staleMillis;
  private final long forgetMillis;

  public Fleet(Clock clock, Duration staleAfter, Duration forgetAfter, long historyBytes) {
    this.histories = new FleetHistories(historyBytes);
    this.clock = clock;
    this.staleMillis = staleAfter.toMillis();
    this.forgetMillis = forgetAfter.toMillis();
  }

  public void put(Tuning tuning, long publishedMillis) {
    volumes.put(tuning.volume(), dated(tuning, publishedMillis));
    audits.add(tuning);
  }

  public void put(AgentReport report, long publishedMillis) {
    audits.add(report, dated(report, publishedMillis).publishedMillis());
  }

  public void put(Allocation allocation, long publishedMillis) {
    pools.put(allocation.pool(), dated(allocation, publishedMillis));
  }

  public void put(Column column, long publishedMillis) {
    histories.add(column, dated(column, publishedMillis).publishedMillis());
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
    volumes.values().removeIf(entry -> !isKept(entry, now));
    pools.values().removeIf(entry -> !isKept(entry, now));
    histories.forgetUpTo(now - forgetMillis, volumes::containsKey);
    audits.forgetUpTo(now - forgetMillis, volumes::containsKey);
  }

  public FleetHistories histories() {
    return histories;
  }

  /** Every volume, in no order. */
  public List<Volume> volumes() {
    long now = clock.millis();
    return volumes.values().stream()
        .filter(entry -> isKept(entry, now))
        .map(entry -> seen(entry, now))
        .toList();
  }

  public Optional<Volume> volume(String name) {
    long now = clock.millis();
    return Optional.ofNullable(volumes.get(name))
        .filter(entry -> isKept(entry, now))
        .map(entry -> seen(entry, now));
  }

  /** Every agent's view, by volume. That includes volumes of which no event has reached the job. */
  public List<AgentView> agents() {
    long now = clock.millis();
    return audits.reportedAfter(now - forgetMillis).stream()
        .flatMap(name -> Optional.ofNullable(audits.view(name, now)).stream())
        .toList();
  }

  /** Every pool, by name. */
  public List<Allocation> pools() {
    long now = clock.millis();
    return pools.values().stream()
        .filter(entry -> isKept(entry, now))
        .map(Dated::message)
        .sorted(Comparator.comparing(Allocation::pool))
        .toList();
  }

  public Optional<Allocation> pool(String name) {
    return Optional.ofNullable(pools.get(name))
        .filter(entry -> isKept(entry, clock.millis()))
        .map(Dated::message);
  }

  /** A message with no time, or one from a clock that runs ahead, ages from its arrival. */
  private <T> Dated<T> dated(T message, long publishedMillis) {
    long now = clock.millis();
    return new Dated<>(message, publishedMillis < 0 ? now : Math.min(publishedMillis, now));
  }

  private boolean isKept(Dated<?> entry, long now) {
    return now - entry.publishedMillis() < forgetMillis;
  }

  private Volume seen(Dated<Tuning> entry, long now) {
    long ageMillis = Math.max(0, now - entry.publishedMillis());
    AgentView agent = audits.view(entry.message().volume(), now);
    return new Volume(entry.message(), ageMillis / 1e3, ageMillis >= staleMillis, agent);
  }
}
