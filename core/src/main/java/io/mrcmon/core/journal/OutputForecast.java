package io.mrcmon.core.journal;

import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.requests.EventClock;
import io.mrcmon.core.requests.Horizon;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/**
 * Tells, without the models, whether a volume's next requests could end a column or an epoch. It
 * may be early, but never late: so requests that it lets pass publish nothing when they are
 * modelled.
 */
public final class OutputForecast {
  /** What requests may end, in the order of how much must be modelled to find out. */
  public enum Output {
    NOTHING,
    COLUMN,
    EPOCH
  }

  // The horizons, less what has been taken since. A new forecast expects an epoch at once.
  private long epochReferences;
  private long epochUntilMicros;
  private long columnReferences;
  private long columnUntilMicros;

  /** The latest time so far, which the volume's clock has not passed. */
  private long latestMicros = RequestBatch.NO_TIME;

  private boolean mayHaveSteppedBack;

  /** Starts again from models that have had every request. */
  public void resetTo(VolumeModel model) {
    Horizon epoch = model.epochHorizon();
    Horizon column = model.columnHorizon();
    epochReferences = epoch.references();
    epochUntilMicros = epoch.untilMicros();
    columnReferences = column.references();
    columnUntilMicros = column.untilMicros();
    latestMicros = model.nowMicros();
    mayHaveSteppedBack = false;
  }

  /** Takes the next requests, and returns the number of their references. */
  public long take(RequestBatch batch, Splitter splitter) {
    long references = 0;
    for (int i = 0; i < batch.size(); i++) {
      long own = splitter.referencesOf(batch, i);
      long time = batch.timesMicros()[i];
      references += own;
      if (own > 0 && EventClock.isTime(time)) {
        mayHaveSteppedBack |= EventClock.isFarBehind(latestMicros, time);
        latestMicros = Math.max(latestMicros, time);
      }
    }
    epochReferences -= references;
    columnReferences -= references;
    return references;
  }

  /** What the requests since the last reset may have ended. */
  public Output expected() {
    if (mayHaveSteppedBack || epochReferences <= 0 || latestMicros >= epochUntilMicros) {
      return Output.EPOCH;
    }
    return columnReferences <= 0 || latestMicros >= columnUntilMicros
        ? Output.COLUMN
        : Output.NOTHING;
  }

  /** Saves a forecast that expects nothing, or is new. */
  public void save(StateWriter out) {
    out.writeLongs(
        new long[] {
          epochReferences, epochUntilMicros, columnReferences, columnUntilMicros, latestMicros
        });
  }

  public void restore(StateReader in) {
    long[] saved = in.readLongs();
    epochReferences = saved[0];
    epochUntilMicros = saved[1];
    columnReferences = saved[2];
    columnUntilMicros = saved[3];
    latestMicros = saved[4];
  }
}
