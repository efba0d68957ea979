package io.mrcmon.formats.event;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.BlockLayerStage;
import io.mrcmon.formats.trace.parse.Names;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Fills in a request's missing volume from its Kafka record's key, and its missing time from the
 * record's timestamp.
 */
final class RecordSink implements RequestSink {
  private final Names volumes;
  private final VolumeNames naming;
  private boolean renames;
  private boolean staged;
  private byte @Nullable [] key;
  private long timeMicros;
  private RecordDecoder.@Nullable Output output;

  RecordSink(Names volumes, VolumeNames naming) {
    this.naming = naming;
    this.volumes = volumes;
  }

  /**
   * A packed batch is not renamed: its sender has done that, perhaps from the same options file.
   */
  void start(
      byte @Nullable [] recordKey, long timestampMillis, boolean packed, RecordDecoder.Output to) {
    renames = !packed;
    key = recordKey;
    boolean timed = timestampMillis >= 0 && timestampMillis <= Long.MAX_VALUE / 1000;
    timeMicros = timed ? timestampMillis * 1000 : RequestBatch.NO_TIME;
    output = to;
  }

  @Override
  public RequestBatch batchOf(@Nullable String volume) {
    String name = volume == null ? keyVolume() : volume;
    if (naming.byKey() && key != null && key.length > 0) {
      name = naming.underKey(keyVolume(), name);
    }
    return Objects.requireNonNull(output).batchOf(renames ? naming.rename(name) : name);
  }

  @Override
  public void stage(BlockLayerStage stage) {
    staged = true;
    Objects.requireNonNull(output).stage(stage);
  }

  /** Whether the layout has chosen a stage for any request so far. */
  boolean isStaged() {
    return staged;
  }

  @Override
  public void checkOwnVolume() {
    keyVolume();
  }

  private String keyVolume() {
    if (key == null || key.length == 0) {
      throw new BadInputException(
          RejectReason.MISSING, "volume is missing, and the record has no key");
    }
    return volumes.get(key, 0, key.length).text();
  }

  @Override
  public long defaultTimeMicros() {
    return timeMicros;
  }

  /** A rejection is the one way in which a topic's line can reach an operator. */
  @Override
  public void lost(long events) {
    throw new BadInputException(RejectReason.MISSING, RequestSink.describeLoss(events));
  }

  /** Notes are dropped, since no user is watching the job read a topic. */
  @Override
  public void note(String message) {}
}
