package io.mrcmon.cli.health;

import io.prometheus.client.Collector;
import io.prometheus.client.Collector.MetricFamilySamples;
import io.prometheus.client.Collector.MetricFamilySamples.Sample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.LogicalScopeProvider;
import org.apache.flink.metrics.Meter;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.jspecify.annotations.Nullable;

/** The metrics that Flink has registered, under the names that its own reporter would use. */
final class JobMetrics implements MetricReporter {
  private static final Pattern NOT_ALLOWED = Pattern.compile("[^a-zA-Z0-9:_]");

  private final Map<Series, Metric> metrics = new ConcurrentHashMap<>();

  private record Series(String name, SortedMap<String, String> labels) {}

  @Override
  public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
    metrics.put(series(name, group), metric);
  }

  @Override
  public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {
    metrics.remove(series(name, group), metric);
  }

  @Override
  public void open(MetricConfig config) {}

  @Override
  public void close() {
    metrics.clear();
  }

  Collection<MetricFamilySamples> collect() {
    Map<String, MetricFamilySamples> families = new TreeMap<>();
    metrics.forEach(
        (series, metric) -> {
          if (value(metric) instanceof Number number) {
            families
                .computeIfAbsent(series.name(), JobMetrics::family)
                .samples
                .add(
                    new Sample(
                        series.name(),
                        List.copyOf(series.labels().keySet()),
                        List.copyOf(series.labels().values()),
                        number.doubleValue()));
          }
        });
    return families.values();
  }

  private static MetricFamilySamples family(String name) {
    return new MetricFamilySamples(name, Collector.Type.GAUGE, "From Flink.", new ArrayList<>());
  }

  private static @Nullable Object value(Metric metric) {
    if (metric instanceof Counter counter) {
      return counter.getCount();
    }
    if (metric instanceof Meter meter) {
      return meter.getRate();
    }
    try {
      return metric instanceof Gauge<?> gauge ? gauge.getValue() : null;
    } catch (RuntimeException e) {
      // Some of Flink's gauges throw while their task is changing or closing. They are left out.
      return null;
    }
  }

  private static Series series(String name, MetricGroup group) {
    SortedMap<String, String> labels = new TreeMap<>();
    group
        .getAllVariables()
        .forEach((key, value) -> labels.put(clean(key.replaceAll("[<>]", "")), clean(value)));
    String scope = LogicalScopeProvider.castFrom(group).getLogicalScope(JobMetrics::clean, '_');
    return new Series("flink_" + scope + "_" + clean(name), labels);
  }

  private static String clean(String text) {
    return NOT_ALLOWED.matcher(text).replaceAll("_");
  }
}
