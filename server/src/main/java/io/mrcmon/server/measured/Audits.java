package io.mrcmon.server.measured;

import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.formats.message.AgentReport;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The agents' reports, each with its comparison. One thread writes, and any may read. */
public final class Audits {
  private record Latest(AgentReport report, CacheAudit audit, long publishedMillis) {}

  private final Map<String, CacheAudit> audits = new HashMap<>();
  private final Map<String, Latest> latest = new ConcurrentHashMap<>();

  public void add(AgentReport report, long publishedMillis) {
    CacheAudit audit = audits.computeIfAbsent(report.volume(), volume -> new CacheAudit());
    audit.add(report);
    latest.put(report.volume(), new Latest(report, audit, publishedMillis));
  }

  public void add(Tuning tuning) {
    if (tuning.realCache() != null || audits.containsKey(tuning.volume())) {
      audits.computeIfAbsent(tuning.volume(), volume -> new CacheAudit()).add(tuning);
    }
  }

  public void remove(String volume) {
    audits.remove(volume);
    latest.remove(volume);
  }

  /** Forgets the reports up to this time, and the counts of volumes that nobody speaks of. */
  public void forgetUpTo(long millis, Predicate<String> isModelled) {
    latest.values().removeIf(last -> last.publishedMillis() <= millis);
    audits.keySet().removeIf(volume -> !latest.containsKey(volume) && !isModelled.test(volume));
  }

  /** The volumes whose agents reported after this time, in no order. */
  public Stream<String> reportedAfter(long millis) {
    return latest.values().stream()
        .filter(last -> last.publishedMillis() > millis)
        .map(last -> last.report().volume());
  }

  /** Null for a volume that has no agent. */
  public @Nullable AgentView view(String volume, long nowMillis) {
    Latest last = latest.get(volume);
    return last == null
        ? null
        : AgentView.of(
            last.report(), last.audit().compare(), Math.max(0, nowMillis - last.publishedMillis()));
  }
}
