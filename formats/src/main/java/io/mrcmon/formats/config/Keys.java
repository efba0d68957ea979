package io.mrcmon.formats.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Every option that a YAML file may hold, by topic. */
public final class Keys {
  private Keys() {}

  public static Map<String, List<Option<?>>> byTopic() {
    Map<String, List<Option<?>>> topics = new LinkedHashMap<>();
    topics.put("Models", ModelKeys.ALL);
    topics.put("Counter stacks", CounterStackKeys.ALL);
    topics.put("Real caches and pools", VolumeKeys.ALL);
    topics.put("Simulation", TuneKeys.ALL);
    topics.put("History", HistoryKeys.ALL);
    topics.put("Traces", TraceKeys.ALL);
    topics.put("Replay", ReplayKeys.ALL);
    topics.put("The agent", AgentKeys.ALL);
    topics.put("Kafka", KafkaKeys.ALL);
    topics.put("The job", JobKeys.ALL);
    topics.put("Embedded Kafka and Flink", EmbeddedKeys.ALL);
    topics.put("Web page and metrics", ServeKeys.ALL);
    topics.put("Output", OutputKeys.ALL);
    return topics;
  }

  public static List<Option<?>> all() {
    return byTopic().values().stream().flatMap(List::stream).toList();
  }
}
