package io.mrcmon.agent.send;

import java.io.IOException;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;

/** The user's Kafka cluster. The command supplies it, so that it is reached as all others do. */
public interface Cluster {
  /** Reads a topic from its start. */
  interface Feed extends AutoCloseable {
    /** Passes on the records that are new since the last call. */
    void catchUp(Consumer<ConsumerRecord<byte[], byte[]>> action) throws IOException;

    @Override
    void close();
  }

  /** Checks that a broker answers, and creates those of the agent's topics that are missing. */
  void prepare() throws IOException, InterruptedException;

  /** A producer with these properties, except where the user gave others. */
  Producer<byte[], byte[]> producer(Map<String, String> properties);

  Feed read(String topic);

  /** One line on why a client failed. */
  String explain(Exception failure);
}
