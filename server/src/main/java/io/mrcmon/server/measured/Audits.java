package io.mrcmon.server.measured;

import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.formats.message.AgentReport;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The agents' reports, each with its comparison. One thread writes, and any may read. */
public final class Audits {
  private record Latest(AgentReport report, @Nullable Agreement comparison, long publishedMillis) {}

  private final Map<String, CacheAudit> audits = new HashMap<>();
  private final Map<String, Latest> latest = new ConcurrentHashMap<>();

  public void add(AgentReport report, long publishedMillis) {
    CacheAudit audit = audits.computeIfAbsent(report.volume(), volume -> new CacheAudit());
    audit.add(report);
    latest.put(report.volume(), new Latest(report, audit.compare(), publishedMillis));
  }

  public void add(Tuning tuning) {
    if (tuning.realCache() != null || audits.containsKey(tuning.volume())) {
      CacheAudit audit = audits.computeIfAbsent(tuning.volume(), volume -> new CacheAudit());
      audit.add(tuning);
      latest.computeIfPresent(
          tuning.volume(),
          (volume, last) -> new Latest(last.report(), audit.compare(), last.publishedMillis()));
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

  /** The volumes whose agents reported after this time, by name. */
  public List<String> reportedAfter(long millis) {
    return latest.values().stream()
        .filter(last -> last.publishedMillis() > millis)
        .map(last -> last.report().volume())
        .sorted()
        .toList();
  }

  /** Null for a volume that has no agent. */
  public @Nullable AgentView view(String volume, long nowMillis) {
    Latest last = latest.get(volume);
    return last == null
        ? null
        : AgentView.of(
            last.report(), last.comparison(), Math.max(0, nowMillis - last.publishedMillis()));
  }
}
