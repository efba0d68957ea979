package io.mrcmon.cli.replay;

import io.mrcmon.core.requests.RequestBatch;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Shifts all times by the same amount, so that the first request happens at a given moment. */
final class TimeShift implements Consumer<RequestBatch> {
  private final LongSupplier nowMicros;
  private final Consumer<RequestBatch> next;
  private boolean fixed;
  private long shiftMicros;

  TimeShift(LongSupplier nowMicros, Consumer<RequestBatch> next) {
    this.nowMicros = nowMicros;
    this.next = next;
  }

  @Override
  public void accept(RequestBatch batch) {
    long[] times = batch.timesMicros();
    for (int i = 0; i < batch.size(); i++) {
      if (times[i] != RequestBatch.NO_TIME) {
        if (!fixed) {
          shiftMicros = nowMicros.getAsLong() - times[i];
          fixed = true;
        }
        times[i] += shiftMicros;
      }
    }
    next.accept(batch);
  }
}
