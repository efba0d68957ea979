package io.mrcmon.cli.agent;

import io.mrcmon.agent.send.Cluster;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.Option;
import io.mrcmon.job.kafka.Brokers;
import io.mrcmon.job.kafka.ClientProperties;
import io.mrcmon.job.kafka.TopicReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The cluster that the options name, reached with the user's properties. */
public final class ConfiguredCluster implements Cluster {
  static final List<Option<String>> WRITTEN_TOPICS =
      List.of(KafkaKeys.INPUT_TOPIC, KafkaKeys.VOLUMES_TOPIC, KafkaKeys.AGENTS_TOPIC);

  /** The defaults would fetch 50 MiB at a time, and wait a minute for a broker that is away. */
  private static final Map<String, String> READER_PROPERTIES =
      Map.of("fetch.max.bytes", Integer.toString(2 << 20), "default.api.timeout.ms", "15000");

  private final Configuration config;

  public ConfiguredCluster(Configuration config) {
    this.config = config;
  }

  @Override
  public void prepare() throws IOException, InterruptedException {
    Brokers.ensureTopics(config, WRITTEN_TOPICS);
  }

  @Override
  public Producer<byte[], byte[]> producer(Map<String, String> properties) {
    return new KafkaProducer<>(
        withOwn(ClientProperties.producer(config), properties),
        new ByteArraySerializer(),
        new ByteArraySerializer());
  }

  @Override
  public Feed read(String topic) {
    TopicReader reader =
        new TopicReader(withOwn(ClientProperties.consumer(config), READER_PROPERTIES), topic);
    return new Feed() {
      @Override
      public void catchUp(Consumer<ConsumerRecord<byte[], byte[]>> action) throws IOException {
        reader.catchUp(action);
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }

  @Override
  public String explain(Exception failure) {
    return Brokers.explain(config, failure);
  }

  private Properties withOwn(Properties common, Map<String, String> own) {
    Map<String, String> given = KafkaKeys.givenProperties(config);
    own.forEach((name, value) -> common.setProperty(name, given.getOrDefault(name, value)));
    return common;
  }
}
