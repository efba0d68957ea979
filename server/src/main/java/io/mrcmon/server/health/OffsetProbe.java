package io.mrcmon.server.health;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Asks the brokers how far the topics are written, readable and read, and how long that has been
 * so.
 */
final class OffsetProbe {
  /**
   * A partition whose readers are kept behind an open transaction.
   *
   * @param transaction its id; null if the brokers do not tell
   */
  record Held(
      TopicPartition partition, long offset, long sinceMillis, @Nullable String transaction) {}

  /**
   * How far the job is behind its input.
   *
   * @param sinceMillis when its offsets last moved, or it last had nothing to read
   */
  record Lag(long records, int partitions, long readOffsets, long sinceMillis) {}

  private final Map<TopicPartition, Held> held = new HashMap<>();
  private @Nullable Lag lag;

  /** The partition that has been held the longest. */
  Optional<Held> longestHeld() {
    return held.values().stream().min(Comparator.comparingLong(Held::sinceMillis));
  }

  Optional<Lag> lag() {
    return Optional.ofNullable(lag);
  }

  /** Forgets what may have changed unseen. */
  void clear() {
    held.clear();
    lag = null;
  }

  void checkTransactions(Admin admin, String topic, long nowMillis)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, Held> before = new HashMap<>(held);
    held.keySet().removeIf(partition -> partition.topic().equals(topic));
    List<TopicPartition> partitions = partitions(admin, topic);
    // In this order, a stable offset below the end is an open transaction and not a late answer.
    Map<TopicPartition, Long> ends =
        offsets(admin, partitions, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    Map<TopicPartition, Long> stable =
        offsets(admin, partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    for (Map.Entry<TopicPartition, Long> entry : stable.entrySet()) {
      TopicPartition partition = entry.getKey();
      long offset = entry.getValue();
      Held old = before.get(partition);
      if (offset < ends.getOrDefault(partition, 0L)) {
        held.put(
            partition,
            old != null && old.offset() == offset
                ? old
                : new Held(partition, offset, nowMillis, null));
      }
    }
  }

  /** Finds the id of the longest open transaction, if it has been open since this time. */
  void identify(Admin admin, long sinceMillis) throws ExecutionException, InterruptedException {
    Held longest = longestHeld().orElse(null);
    if (longest == null || longest.transaction() != null || longest.sinceMillis() > sinceMillis) {
      return;
    }
    TopicPartition partition = longest.partition();
    for (ProducerState producer :
        admin
            .describeProducers(List.of(partition))
            .partitionResult(partition)
            .get()
            .activeProducers()) {
      if (producer.currentTransactionStartOffset().orElse(Long.MAX_VALUE) <= longest.offset()) {
        ListTransactionsOptions its =
            new ListTransactionsOptions().filterProducerIds(List.of(producer.producerId()));
        for (TransactionListing listed : admin.listTransactions(its).all().get()) {
          held.put(
              partition,
              new Held(
                  partition, longest.offset(), longest.sinceMillis(), listed.transactionalId()));
        }
      }
    }
  }

  void checkLag(Admin admin, String topic, String group, long nowMillis)
      throws ExecutionException, InterruptedException {
    Lag before = lag;
    lag = null;
    List<TopicPartition> partitions = partitions(admin, topic);
    Map<TopicPartition, OffsetAndMetadata> read =
        admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get();
    Map<TopicPartition, Long> starts =
        offsets(admin, partitions, OffsetSpec.earliest(), IsolationLevel.READ_COMMITTED);
    Map<TopicPartition, Long> ends =
        offsets(admin, partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    long records = 0;
    long readOffsets = 0;
    for (TopicPartition partition : partitions) {
      OffsetAndMetadata committed = read.get(partition);
      long position = committed == null ? 0 : committed.offset();
      records +=
          Math.max(
              0,
              ends.getOrDefault(partition, 0L)
                  - Math.max(position, starts.getOrDefault(partition, 0L)));
      readOffsets += position;
    }
    // A transaction's marker ends a partition with an offset that no reader takes.
    boolean waiting = records > partitions.size();
    long since =
        before != null && waiting && before.readOffsets() == readOffsets
            ? before.sinceMillis()
            : nowMillis;
    lag = new Lag(records, partitions.size(), readOffsets, since);
  }

  private static List<TopicPartition> partitions(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    return admin.describeTopics(List.of(topic)).allTopicNames().get().values().stream()
        .flatMap(description -> description.partitions().stream())
        .map(partition -> new TopicPartition(topic, partition.partition()))
        .toList();
  }

  private static Map<TopicPartition, Long> offsets(
      Admin admin, List<TopicPartition> partitions, OffsetSpec spec, IsolationLevel isolation)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions.forEach(partition -> wanted.put(partition, spec));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    admin
        .listOffsets(wanted, new ListOffsetsOptions(isolation))
        .all()
        .get()
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }
}
