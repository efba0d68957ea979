package io.mrcmon.job;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.Option;
import io.mrcmon.job.kafka.ClientProperties;
import io.mrcmon.operators.flow.Incoming;
import io.mrcmon.operators.flow.Outgoing;
import java.time.Instant;
import java.util.Properties;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;

/**
 * The job's sources and sinks. There are no watermarks, since each volume keeps its own clock. So a
 * quiet partition, or a subtask that has no partition, delays nothing.
 */
public final class KafkaConnectors {
  private final StreamExecutionEnvironment env;
  private final Configuration config;

  public KafkaConnectors(StreamExecutionEnvironment env, Configuration config) {
    this.env = env;
    this.config = config;
  }

  /** The records of the input topic. */
  public DataStream<Incoming> events() {
    return read(KafkaKeys.INPUT_TOPIC, start());
  }

  DataStream<Incoming> settings() {
    return read(KafkaKeys.VOLUMES_TOPIC, OffsetsInitializer.earliest()).setParallelism(1);
  }

  void write(DataStream<Outgoing> messages, Option<String> topic) {
    Properties properties = ClientProperties.producer(config);
    properties.putIfAbsent(
        "transaction.timeout.ms", config.get(JobKeys.TRANSACTION_TIMEOUT).toString());
    boolean exactlyOnce = config.get(JobKeys.DELIVERY) == JobKeys.Delivery.EXACTLY_ONCE;
    // With exactly-once delivery, readers wait for the checkpoint anyway, so lingering delays
    // nothing and saves requests. If the user has set a delivery timeout, Kafka might refuse this
    // linger.
    if (exactlyOnce && !properties.containsKey("delivery.timeout.ms")) {
      properties.putIfAbsent("linger.ms", "500");
    }
    KafkaSink<Outgoing> sink =
        KafkaSink.<Outgoing>builder()
            .setKafkaProducerConfig(properties)
            .setDeliveryGuarantee(
                exactlyOnce ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE)
            .setTransactionalIdPrefix(config.get(JobKeys.NAME) + "." + role(topic))
            // Reuses transactional ids. The default takes a new one at every checkpoint, and
            // brokers keep each for a week.
            .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
            .setRecordSerializer(
                KafkaRecordSerializationSchema.<Outgoing>builder()
                    .setTopic(config.get(topic))
                    .setKeySerializationSchema(new TypedSchema(Outgoing::key))
                    .setValueSerializationSchema(new TypedSchema(Outgoing::value))
                    .build())
            .build();
    messages.sinkTo(sink).name("write-" + role(topic)).uid("write-" + role(topic));
  }

  private SingleOutputStreamOperator<Incoming> read(
      Option<String> topic, OffsetsInitializer start) {
    Properties properties = ClientProperties.consumer(config);
    properties.putIfAbsent("group.id", config.get(JobKeys.NAME));
    properties.putIfAbsent("client.id.prefix", config.get(JobKeys.NAME) + "." + role(topic));
    properties.putIfAbsent("partition.discovery.interval.ms", "30000");
    properties.putIfAbsent("max.poll.records", "10000");
    properties.putIfAbsent("register.consumer.metrics", "false");
    KafkaSourceBuilder<Incoming> source =
        KafkaSource.<Incoming>builder()
            .setProperties(properties)
            .setTopics(config.get(topic))
            .setStartingOffsets(start)
            .setDeserializer(new RawDeserializer());
    if (config.get(JobKeys.STOP_AT_END)) {
      source.setBounded(OffsetsInitializer.latest());
    }
    String name = "read-" + role(topic);
    return env.fromSource(source.build(), WatermarkStrategy.noWatermarks(), name).uid(name);
  }

  @SuppressWarnings("deprecation") // The connector's API takes Kafka's old enum.
  private OffsetsInitializer start() {
    String start = config.get(JobKeys.START);
    return switch (start) {
      case "earliest" -> OffsetsInitializer.earliest();
      case "latest" -> OffsetsInitializer.latest();
      case "committed" -> OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST);
      default -> OffsetsInitializer.timestamp(Instant.parse(start).toEpochMilli());
    };
  }

  private static String role(Option<String> topic) {
    return topic.key().replace("-topic", "");
  }

  static Incoming incoming(ConsumerRecord<byte[], byte[]> record) {
    return new Incoming(
        record.partition(), record.offset(), record.timestamp(), record.key(), record.value());
  }

  /**
   * Wraps a lambda in a class, since the connector reads a schema's type argument by reflection.
   */
  private record TypedSchema(SerializationSchema<Outgoing> part)
      implements SerializationSchema<Outgoing> {
    @Override
    public byte[] serialize(Outgoing record) {
      return part.serialize(record);
    }
  }

  private static final class RawDeserializer implements KafkaRecordDeserializationSchema<Incoming> {
    private static final long serialVersionUID = 1;

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Incoming> out) {
      out.collect(incoming(record));
    }

    @Override
    public TypeInformation<Incoming> getProducedType() {
      return Incoming.TYPE;
    }
  }
}
