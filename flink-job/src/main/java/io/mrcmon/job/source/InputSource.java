package io.mrcmon.job.source;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.job.health.Failures;
import io.mrcmon.operators.flow.Incoming;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.java.typeutils.ResultTypeQueryable;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;

/**
 * The input topic. It wraps the connector's source and keeps its saved state, only to tell {@link
 * GapWatch} at which offsets the reading should start.
 */
public final class InputSource
    implements Source<Incoming, KafkaPartitionSplit, KafkaSourceEnumState>,
        ResultTypeQueryable<Incoming> {
  private static final long serialVersionUID = 1;

  private final Configuration config;

  /** Is also the connector's deserializer. Java's serialization keeps the two references one. */
  private final GapWatch gaps;

  private final KafkaSource<Incoming> connector;

  /** Completes the builder with the start that the options give. */
  public InputSource(Configuration config, KafkaSourceBuilder<Incoming> builder) {
    this.config = config;
    gaps = new GapWatch(config);
    connector =
        builder.setStartingOffsets(start(config.get(JobKeys.START))).setDeserializer(gaps).build();
  }

  @SuppressWarnings("deprecation") // The connector's API takes Kafka's old enum.
  private static OffsetsInitializer start(String start) {
    return switch (start) {
      case "earliest" -> OffsetsInitializer.earliest();
      case "latest" -> new OnlyAtFirst(OffsetsInitializer.latest());
      case "committed" -> OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST);
      default -> new OnlyAtFirst(OffsetsInitializer.timestamp(Instant.parse(start).toEpochMilli()));
    };
  }

  @Override
  public SourceReader<Incoming, KafkaPartitionSplit> createReader(SourceReaderContext context)
      throws Exception {
    return new WatchedReader(connector.createReader(context));
  }

  @Override
  public Boundedness getBoundedness() {
    return connector.getBoundedness();
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return connector.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state)
      throws IOException {
    return connector.restoreEnumerator(context, state);
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return connector.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return connector.getEnumeratorCheckpointSerializer();
  }

  @Override
  public TypeInformation<Incoming> getProducedType() {
    return Incoming.TYPE;
  }

  /**
   * A start that applies only without saved offsets. The connector's own would also jump to the end
   * when a saved offset has expired, past records that Kafka still has.
   */
  @SuppressWarnings("deprecation")
  private record OnlyAtFirst(OffsetsInitializer start) implements OffsetsInitializer {
    @Override
    public Map<TopicPartition, Long> getPartitionOffsets(
        Collection<TopicPartition> partitions, PartitionOffsetsRetriever retriever) {
      return start.getPartitionOffsets(partitions, retriever);
    }

    @Override
    public OffsetResetStrategy getAutoOffsetResetStrategy() {
      return OffsetResetStrategy.EARLIEST;
    }
  }

  private final class WatchedReader implements SourceReader<Incoming, KafkaPartitionSplit> {
    private final SourceReader<Incoming, KafkaPartitionSplit> reader;

    WatchedReader(SourceReader<Incoming, KafkaPartitionSplit> reader) {
      this.reader = reader;
    }

    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
      splits.forEach(split -> gaps.expect(split.getPartition(), split.getStartingOffset()));
      reader.addSplits(splits);
    }

    @Override
    public InputStatus pollNext(ReaderOutput<Incoming> output) throws Exception {
      try {
        return reader.pollNext(output);
      } catch (RuntimeException e) {
        throw Failures.reported(config, e);
      }
    }

    @Override
    public void start() {
      reader.start();
    }

    @Override
    public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
      return reader.snapshotState(checkpointId);
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
      return reader.isAvailable();
    }

    @Override
    public void notifyNoMoreSplits() {
      reader.notifyNoMoreSplits();
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) throws Exception {
      reader.notifyCheckpointComplete(checkpointId);
    }

    @Override
    public void close() throws Exception {
      gaps.close();
      reader.close();
    }
  }
}
