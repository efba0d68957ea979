package io.mrcmon.job.sink;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.formats.config.Configuration;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PendingOutputTest {
  private static final KafkaCommittable TRANSACTION =
      new KafkaCommittable(7, (short) 3, "mrcmon.tuning-0-1", null);

  private final SimpleVersionedSerializer<KafkaCommittable> connector =
      KafkaSink.<String>builder()
          .setBootstrapServers("127.0.0.1:1")
          .setRecordSerializer((text, context, time) -> null)
          .build()
          .getCommittableSerializer();

  private final PendingOutput.Serializer own = new PendingOutput.Serializer(connector);

  @Test
  void itAndTheConnectorReadEachOthersState() throws IOException {
    PendingOutput pending = new PendingOutput(TRANSACTION, "mrc-tuning", 2, 99, 5);
    byte[] saved = own.serialize(pending);

    assertThat(own.deserialize(own.getVersion(), saved)).isEqualTo(pending);
    assertThat(connector.deserialize(own.getVersion(), saved)).isEqualTo(TRANSACTION);
    assertThat(asTheConnectorSavedIt().transaction()).isEqualTo(TRANSACTION);
  }

  @ParameterizedTest
  @CsvSource({
    "COMPLETE_COMMIT, 7, 4, DELIVERED",
    "COMPLETE_ABORT, 7, 6, DELIVERED",
    "COMPLETE_ABORT, 7, 4, UNKNOWN",
    "EMPTY, 8, 0, UNKNOWN",
    ", 0, 0, UNKNOWN"
  })
  void withoutAPlaceOnlyTheIdCanVouchForTheOutput(
      TransactionState state, long producer, int epoch, DeliveryCheck.Outcome expected)
      throws IOException {
    TransactionDescription known =
        state == null
            ? null
            : new TransactionDescription(
                1, state, producer, epoch, 1000, OptionalLong.empty(), Set.of());

    assertThat(DeliveryCheck.of(Configuration.DEFAULTS, asTheConnectorSavedIt(), known))
        .isEqualTo(expected);
  }

  private PendingOutput asTheConnectorSavedIt() throws IOException {
    return own.deserialize(connector.getVersion(), connector.serialize(TRANSACTION));
  }
}
