package io.mrcmon.server.metrics;

import io.prometheus.client.Collector;
import io.prometheus.client.Collector.MetricFamilySamples;
import io.prometheus.client.Collector.MetricFamilySamples.Sample;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The metric families of one scrape. An absent value gets no series. */
final class MetricFamilies {
  /** The series of one metric. */
  static final class Family {
    private final String name;
    private final Collector.Type type;
    private final String help;
    private final List<String> labels;
    private final List<Sample> samples = new ArrayList<>();

    private Family(String name, Collector.Type type, String help, String... labels) {
      this.name = "mrcmon_" + name;
      this.type = type;
      this.help = help;
      this.labels = List.of(labels);
    }

    void add(@Nullable Number value, String... labelValues) {
      if (value != null && Double.isFinite(value.doubleValue())) {
        samples.add(new Sample(name, labels, List.of(labelValues), value.doubleValue()));
      }
    }

    void addFlag(@Nullable Boolean value, String... labelValues) {
      if (value != null) {
        add(value ? 1 : 0, labelValues);
      }
    }
  }

  private final List<Family> families = new ArrayList<>();

  Family gauge(String name, String help, String... labels) {
    return keep(new Family(name, Collector.Type.GAUGE, help, labels));
  }

  Family counter(String name, String help, String... labels) {
    return keep(new Family(name, Collector.Type.COUNTER, help, labels));
  }

  List<MetricFamilySamples> samples() {
    return families.stream()
        .filter(family -> !family.samples.isEmpty())
        .map(f -> new MetricFamilySamples(f.name, f.type, f.help, f.samples))
        .toList();
  }

  private Family keep(Family family) {
    families.add(family);
    return family;
  }
}
