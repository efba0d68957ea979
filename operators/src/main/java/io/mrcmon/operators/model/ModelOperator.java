package io.mrcmon.operators.model;

import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.event.VolumeNames;
import io.mrcmon.formats.message.ColumnCodec;
import io.mrcmon.operators.flow.Incoming;
import io.mrcmon.operators.flow.InputTally;
import io.mrcmon.operators.flow.OperatorMetrics;
import io.mrcmon.operators.flow.Origin;
import io.mrcmon.operators.flow.Outgoing;
import io.mrcmon.operators.flow.Rejects;
import io.mrcmon.operators.flow.SettingsChange;
import io.mrcmon.operators.flow.VolumeBatch;
import io.mrcmon.operators.flow.VolumeUpdate;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * Runs each volume's requests through its models, and applies its settings. The wall clock decides
 * only when a quiet volume is published, unloaded or forgotten, never what a model holds.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState() and open() first.
public final class ModelOperator extends AbstractStreamOperator<VolumeUpdate>
    implements TwoInputStreamOperator<VolumeBatch, SettingsChange, VolumeUpdate> {
  /** The side output of records for the columns topic. */
  public static final OutputTag<Outgoing> COLUMNS = new OutputTag<>("columns", Outgoing.TYPE);

  private static final long serialVersionUID = 1;
  private static final String TOO_MANY_VOLUMES = "too_many_volumes";

  /**
   * The rest of the heap is for Flink, its state, and the broker and the page where they share it.
   */
  private static final double LIVE_SHARE_OF_HEAP = 0.4;

  private final Configuration options;
  private final InitialSettings initialSettings;

  /**
   * By partition, the last offset that {@link #initialSettings} gave. The same records arrive again
   * on the settings input, and are skipped there.
   */
  private transient Map<Integer, Long> preloaded;

  private transient Volumes volumes;
  private transient IdleTimeouts timeouts;

  private transient VolumeNames naming;
  private transient InputTally tally;

  /** By partition, the last gap, since word of each comes once for every key group. */
  private transient Map<Integer, Origin> gaps;

  private transient Rejects rejects;
  private transient Counter references;
  private transient Counter columns;
  private transient Counter expired;
  private transient long maxVolumes;

  public ModelOperator(Configuration options, InitialSettings initialSettings) {
    this.options = options;
    this.initialSettings = initialSettings;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws IOException {
    int slots =
        getRuntimeContext()
            .getTaskManagerRuntimeInfo()
            .getConfiguration()
            .get(TaskManagerOptions.NUM_TASK_SLOTS);
    long liveBudget =
        (long) (LIVE_SHARE_OF_HEAP * (double) Runtime.getRuntime().maxMemory() / slots);
    VolumeStore store =
        new VolumeStore(options, getKeyedStateBackend(), context.getKeyedStateStore());
    volumes = new Volumes(options, store, liveBudget);
    int groups = getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks();
    KeyGroupRange own =
        KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
            groups,
            getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks(),
            getRuntimeContext().getTaskInfo().getIndexOfThisSubtask());
    long limit = options.get(JobKeys.MAX_VOLUMES);
    maxVolumes = (limit * own.getNumberOfKeyGroups() + groups - 1) / groups;
    preloaded = new HashMap<>();
    if (!context.isRestored()) {
      // Settings must apply before the first events. Flink cannot hold back one input for another
      // while it takes checkpoints, so the topic is read directly here.
      for (SettingsChange change : initialSettings.read()) {
        preloaded.merge(change.partition(), change.offset(), Math::max);
        if (own.contains(KeyGroupRangeAssignment.assignToKeyGroup(change.volume(), groups))) {
          volumes.apply(change);
        }
      }
    }
  }

  @Override
  public void open() {
    MetricGroup metrics = OperatorMetrics.of(getMetricGroup());
    references = metrics.counter("references");
    expired = metrics.counter("expired_volumes");
    metrics.gauge("volumes", (Gauge<Integer>) volumes::count);
    metrics.gauge("live_models", (Gauge<Integer>) volumes::liveModels);
    metrics.gauge("model_bytes", (Gauge<Long>) volumes::savedBytes);
    columns = metrics.counter("columns");
    naming = new VolumeNames(options);
    tally = new InputTally();
    gaps = new HashMap<>();
    String topic = options.get(KafkaKeys.INPUT_TOPIC);
    rejects = new Rejects(topic, List.of(TOO_MANY_VOLUMES), getMetricGroup(), output);

    timeouts = new IdleTimeouts(options, volumes, now());
    scheduleSweep();
  }

  @Override
  public void processElement1(StreamRecord<VolumeBatch> element) throws Exception {
    VolumeBatch batch = element.getValue();
    Origin origin = batch.origin();
    if (origin.gap() != null) {
      if (!origin.equals(gaps.put(origin.partition(), origin))) {
        volumes.lose(origin.partition(), origin.gap());
      }
      return;
    }
    KnownVolume volume = volumes.find(batch.volume());
    if (volume != null && volume.sources.isFalseStart(origin)) {
      drop(volume);
      volume = null;
    }
    if (volume == null && volumes.count() >= maxVolumes) {
      refuse(batch);
      return;
    }
    volume = volume == null ? volumes.add(batch.volume()) : volume;
    boolean otherKey = volume.sources.hadOtherKey(origin);
    if (!volume.sources.admit(batch)) {
      volumes.touch(volume);
      return;
    }
    if (otherKey && !naming.isJoined(volume.name)) {
      tally.shared(volume.name);
    }
    tally.stepsBack(volume.name, volume.countStepsBack(batch.requests()));
    long came = now();
    Publisher publisher = new Publisher(volume, /* withEpochs= */ true, /* withColumns= */ true);
    long count = volumes.accept(volume, batch.requests(), publisher, came);
    references.inc(count);
    timeouts.heard(volume, count, came, now());
  }

  @Override
  public void processElement2(StreamRecord<SettingsChange> element) throws Exception {
    SettingsChange change = element.getValue();
    if (change.offset() > preloaded.getOrDefault(change.partition(), -1L)) {
      KnownVolume volume = volumes.apply(change);
      if (volume != null) {
        volumes
            .look(volume)
            .peek(new Publisher(volume, /* withEpochs= */ true, /* withColumns= */ false));
      }
    }
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    tally.send(rejects, output);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    volumes.save();
  }

  @Override
  public void finish() throws Exception {
    for (KnownVolume volume : volumes.matching(known -> known.unpublished)) {
      publish(volume);
    }
  }

  Volumes volumes() {
    return volumes;
  }

  private void drop(KnownVolume volume) throws IOException {
    timeouts.forget(volume);
    volumes.forget(volume);
  }

  private void refuse(VolumeBatch batch) {
    String reason =
        "volume '%s' is new, and max-volumes (%s) is reached; requests left out: %s"
            .formatted(batch.volume(), options.get(JobKeys.MAX_VOLUMES), batch.requests().size());
    byte[] key = batch.volume().getBytes(StandardCharsets.UTF_8);
    rejects.add(
        TOO_MANY_VOLUMES,
        reason,
        Incoming.of(batch.origin().partition(), batch.origin().offset(), -1, key, null));
  }

  private void sweep(long firedMillis) throws Exception {
    timeouts.publishQuiet(this::now, this::publish);
    for (KnownVolume volume : timeouts.unloadIdleAndFindExpired(now())) {
      drop(volume);
      expired.inc();
      output.collect(new StreamRecord<>(new VolumeUpdate(volume.name, null)));
    }
    scheduleSweep();
  }

  private void publish(KnownVolume volume) throws Exception {
    VolumeModel model = volumes.look(volume);
    model.peek(new Publisher(volume, model.hasOpenEpoch(), /* withColumns= */ true));
    timeouts.published(volume, now());
    volumes.touch(volume);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Flink fails the task if a timer throws.
  private void scheduleSweep() {
    getProcessingTimeService().registerTimer(now() + timeouts.sweepPeriodMillis(), this::sweep);
  }

  private long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  private final class Publisher implements VolumeListener {
    private final KnownVolume volume;
    private final boolean withEpochs;
    private final boolean withColumns;

    Publisher(KnownVolume volume, boolean withEpochs, boolean withColumns) {
      this.volume = volume;
      this.withEpochs = withEpochs;
      this.withColumns = withColumns;
    }

    @Override
    public void epoch(EpochSample sample) {
      if (!sample.provisional()) {
        volume.sources.settle();
      }
      if (withEpochs) {
        EpochSample noted = sample.withNotes(volume.sources.notes(naming.isJoined(volume.name)));
        output.collect(new StreamRecord<>(new VolumeUpdate(sample.volume(), noted)));
      }
    }

    @Override
    public void column(Column column) {
      if (!column.provisional()) {
        volume.sources.settle();
      }
      if (withColumns) {
        columns.inc(column.provisional() ? 0 : 1);
        Outgoing message = Outgoing.of(column.volume(), ColumnCodec.encode(column));
        output.collect(COLUMNS, new StreamRecord<>(message));
      }
    }
  }
}
