package io.mrcmon.formats.trace.parse;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * Where a parser puts what it reads. A null volume stands for the input's default one, which is
 * named after the file or the Kafka record's key.
 */
public interface RequestSink {
  /** The batch that takes the volume's next requests. It is valid until the next call. */
  RequestBatch batchOf(@Nullable String volume);

  /** Tells the user of a choice that was made for them, or of something odd. */
  void note(String message);

  /**
   * Reports the tracer's word that it lost events.
   *
   * @param events 0 if it does not say how many
   */
  default void lost(long events) {}

  /** The words for such a loss. */
  static String describeLoss(long events) {
    return "the tracer lost "
        + (events > 0 ? Printable.count(events) + " " : "")
        + "events here, so the curves are of less I/O than there was; give it a larger buffer";
  }

  /** Has a task run four times a second, within reads, if the input is live. */
  default void onTick(Tick task) {}

  /** Throws {@link BadInputException} if the input has no volume of its own. */
  default void checkOwnVolume() {}

  /** Gives the stage of the next request, where the trace and not the user has decided it. */
  default void stage(BlockLayerStage stage) {}

  /** The time of a request that gives none. */
  default long defaultTimeMicros() {
    return RequestBatch.NO_TIME;
  }

  /** Checks and adds a request. Returns its batch, which takes the labels of its pc and file. */
  default RequestBatch add(
      @Nullable String volume,
      long timeMicros,
      Op op,
      long offset,
      long length,
      long pc,
      long file) {
    checkRange(op, offset, length);
    RequestBatch batch = batchOf(volume);
    long time = timeMicros == RequestBatch.NO_TIME ? defaultTimeMicros() : timeMicros;
    batch.add(time, op, offset, length, pc, file);
    return batch;
  }

  default void add(@Nullable String volume, long timeMicros, Op op, long offset, long length) {
    add(volume, timeMicros, op, offset, length, 0, 0);
  }

  /** {@link RequestBatch#checkRange}, with the reason for a refusal. */
  static void checkRange(Op op, long offset, long length) {
    try {
      RequestBatch.checkRange(op, offset, length);
    } catch (IllegalArgumentException e) {
      RejectReason reason = offset < 0 || length < 0 ? RejectReason.VALUE : RejectReason.LIMIT;
      throw new BadInputException(reason, String.valueOf(e.getMessage()));
    }
  }
}
