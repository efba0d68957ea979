package io.mrcmon.server.metrics;

import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.advice.pool.Allocation;
import io.mrcmon.server.fleet.Fleet;
import io.mrcmon.server.fleet.Totals;
import io.mrcmon.server.fleet.Volume;
import io.mrcmon.server.follow.FollowerStatus;
import io.mrcmon.server.health.Health;
import io.mrcmon.server.measured.AgentView;
import io.mrcmon.server.metrics.MetricFamilies.Family;
import io.prometheus.client.exporter.common.TextFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes the metrics, afresh for each scrape, so that what has left the fleet leaves them too.
 *
 * @param maxVolumes the cap on volumes with series of their own, and on pools
 * @param sizes of the curves' series; empty to choose among each curve's own
 */
public record Scrape(int maxVolumes, List<Long> sizes) {
  public static final String CONTENT_TYPE = TextFormat.CONTENT_TYPE_004;

  public Scrape {
    sizes = sizes.stream().distinct().sorted().toList();
  }

  public void write(Fleet fleet, FollowerStatus status, Health health, OutputStream stream)
      throws IOException {
    MetricFamilies out = new MetricFamilies();
    server(out, status);
    HealthSeries.write(out, health);
    // Nothing is exported while the topics are being reread, since old messages would look like
    // counters that fell.
    if (status.ready()) {
      List<Volume> all = fleet.volumes();
      List<Volume> kept = busiest(all);
      List<AgentView> unmodelled = agentsBeyond(all, fleet);
      fleet(out, Totals.of(all), Math.max(0, all.size() + unmodelled.size() - maxVolumes));
      VolumeSeries series = new VolumeSeries(out, kept);
      series.traffic();
      series.curves(sizes);
      series.realCache();
      series.devices();
      series.advice();
      AgentSeries.write(
          out,
          Stream.concat(
                  kept.stream().flatMap(volume -> Stream.ofNullable(volume.agent())),
                  unmodelled.stream().limit(maxVolumes - kept.size()))
              .toList());
      pools(out, fleet.pools(), kept);
    }
    Writer text = new ChunkWriter(stream);
    TextFormat.write004(text, Collections.enumeration(out.samples()));
    text.flush();
  }

  /**
   * The volumes with the most references ever. That order changes slowly, so few series come and go
   * at the cap.
   */
  private List<Volume> busiest(List<Volume> all) {
    Comparator<Tuning> order =
        Comparator.comparingLong(Tuning::references).reversed().thenComparing(Tuning::volume);
    return all.stream()
        .sorted(Comparator.comparing(Volume::tuning, order))
        .limit(maxVolumes)
        .toList();
  }

  /** The agents of volumes with no tuning message, as when every request is dropped. */
  private static List<AgentView> agentsBeyond(List<Volume> modelled, Fleet fleet) {
    Set<String> names = names(modelled);
    return fleet.agents().stream().filter(a -> !names.contains(a.report().volume())).toList();
  }

  private static Set<String> names(List<Volume> volumes) {
    return volumes.stream().map(v -> v.tuning().volume()).collect(Collectors.toSet());
  }

  private static void server(MetricFamilies out, FollowerStatus status) {
    FollowerStatus.State state = status.state();
    out.gauge("serve_connected", "1 while the broker answers.")
        .addFlag(
            state != FollowerStatus.State.STARTING && state != FollowerStatus.State.DISCONNECTED);
    out.gauge("serve_ready", "1 once the compacted topics have been read.").addFlag(status.ready());
    Family messages = out.counter("serve_messages_total", "Messages read.", "topic");
    Family unreadable =
        out.counter("serve_unreadable_messages_total", "Messages skipped.", "topic");
    Family lag = out.gauge("serve_lag_messages", "Committed messages not yet read.", "topic");
    for (FollowerStatus.TopicStatus topic : status.topics()) {
      messages.add(topic.messages(), topic.topic());
      unreadable.add(topic.unreadable(), topic.topic());
      lag.add(topic.lag(), topic.topic());
    }
  }

  private static void fleet(MetricFamilies out, Totals totals, int omitted) {
    out.gauge("fleet_volumes", "Volumes known.").add(totals.volumes());
    out.gauge("fleet_omitted_volumes", "Volumes past --metrics-volumes.").add(omitted);
    out.gauge("fleet_stale_volumes", "Volumes that are stale.").add(totals.stale());
    out.gauge("fleet_cliff_volumes", "Volumes on a cliff.").add(totals.onCliff());
    out.gauge("fleet_missed_target_volumes", "Volumes that miss their target.")
        .add(totals.missedTarget());
    out.gauge("fleet_references_per_second", "Traffic of all fresh volumes.")
        .add(totals.referencesPerSecond());
    out.gauge("fleet_footprint_bytes", "Footprint of all volumes.").add(totals.footprintBytes());
    out.gauge("fleet_miss_ratio", "Miss ratio of the real caches, weighted by traffic.")
        .add(totals.missRatio());
    out.gauge("fleet_window_miss_ratio", "The same over the planning window.")
        .add(totals.windowMissRatio());
    out.gauge("fleet_gain_ratio", "What the advice would take off the fleet's miss ratio.")
        .add(totals.gain());
  }

  private void pools(MetricFamilies out, List<Allocation> pools, List<Volume> kept) {
    out.gauge("fleet_omitted_pools", "Pools past --metrics-volumes.")
        .add(Math.max(0, pools.size() - maxVolumes));
    Set<String> names = names(kept);
    Family budget = out.gauge("pool_budget_bytes", "The cache that a pool divides.", "pool");
    Family ratio = out.gauge("pool_miss_ratio", "A pool's miss ratio, as allocated.", "pool");
    Family saving = out.gauge("pool_saving_ratio", "Miss ratio saved over an equal split.", "pool");
    Family overToday =
        out.gauge(
            "pool_saving_over_today_ratio", "Miss ratio saved over the present sizes.", "pool");
    Family shares = out.gauge("allocated_bytes", "A volume's share of its pool.", "pool", "volume");
    for (Allocation pool : pools.subList(0, Math.min(pools.size(), maxVolumes))) {
      budget.add(pool.budgetBytes(), pool.pool());
      ratio.add(pool.missRatio(), pool.pool());
      saving.add(pool.saving(), pool.pool());
      overToday.add(pool.savingOverToday(), pool.pool());
      for (Allocation.Share share : pool.volumes()) {
        if (names.contains(share.volume())) {
          shares.add(share.sizeBytes(), pool.pool(), share.volume());
        }
      }
    }
  }
}
