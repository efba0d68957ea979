package io.mrcmon.cli.kafka;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.Option;
import io.mrcmon.job.kafka.Brokers;
import io.mrcmon.job.kafka.ClientProperties;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Kafka clients with the user's properties. Call {@link Brokers#check} first, for its errors. */
public final class Clients {
  private Clients() {}

  public static KafkaProducer<byte[], byte[]> producer(Configuration config) {
    return new KafkaProducer<>(
        ClientProperties.producer(config), new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Writes a few records by key, a null value as a tombstone, and waits until they are stored. */
  public static void send(
      Configuration config, Option<String> topic, Map<String, ? extends byte @Nullable []> values)
      throws IOException, InterruptedException {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (String key : values.keySet()) {
      byte[] utf8 = key.getBytes(StandardCharsets.UTF_8);
      records.add(new ProducerRecord<>(config.get(topic), utf8, values.get(key)));
    }
    send(config, records);
  }

  /** Writes a few records, and waits until they are stored. */
  public static void send(Configuration config, List<ProducerRecord<byte[], byte[]>> records)
      throws IOException, InterruptedException {
    try (KafkaProducer<byte[], byte[]> producer = producer(config)) {
      for (ProducerRecord<byte[], byte[]> record : records) {
        producer.send(record).get();
      }
    } catch (ExecutionException | KafkaException e) {
      throw new IOException(Brokers.explain(config, e), e);
    }
  }

  /** A consumer of committed records, which starts at the earliest and belongs to no group. */
  public static KafkaConsumer<byte[], byte[]> consumer(Configuration config) {
    Properties properties = ClientProperties.consumer(config);
    properties.remove("group.id");
    return new KafkaConsumer<>(
        properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }
}
