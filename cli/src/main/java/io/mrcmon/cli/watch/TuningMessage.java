package io.mrcmon.cli.watch;

import com.fasterxml.jackson.databind.JsonNode;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.formats.message.Json;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A record of the tuning topic.
 *
 * @param json as it was published, with any fields that this release does not know
 */
public record TuningMessage(Tuning tuning, String json) {

  /** Nothing for a tombstone, or, with a warning, for a record that is not a tuning message. */
  static Optional<TuningMessage> of(ConsumerRecord<byte[], byte[]> record, PrintStream err) {
    if (record.value() == null) {
      return Optional.empty();
    }
    try {
      JsonNode tree = Json.MAPPER.readTree(record.value());
      if (Stream.of("volume", "settings", "curves", "advice").allMatch(tree::hasNonNull)) {
        return Optional.of(
            new TuningMessage(Json.MAPPER.treeToValue(tree, Tuning.class), Json.text(tree)));
      }
    } catch (IOException e) {
      return skip(record, err);
    }
    return skip(record, err);
  }

  private static Optional<TuningMessage> skip(ConsumerRecord<?, ?> record, PrintStream err) {
    err.printf(
        "mrcmon: %s partition %s offset %s is not a tuning message%n",
        record.topic(), record.partition(), record.offset());
    return Optional.empty();
  }
}
