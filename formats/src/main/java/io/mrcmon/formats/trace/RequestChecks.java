package io.mrcmon.formats.trace;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.trace.parse.BadInputException;
import java.util.HashMap;
import java.util.Map;

/** Warns of requests that were read without fault but are implausible, before they are modelled. */
final class RequestChecks {
  /** Disks take a few MiB at most in a request, and most requests are far smaller. */
  private static final long MEAN_BYTES = 4L << 20;

  private static final long LARGEST_BYTES = 128L << 20;

  /** A wrong unit shows at once, so after this many batches only one in as many is looked at. */
  private static final int BATCHES = 16;

  /** When the last trace that had a volume began for it. */
  private record Start(int trace, long timeMicros) {}

  private final TraceListener listener;
  private final Map<String, Start> starts = new HashMap<>();
  private String name = "";
  private int trace;
  private long batches;
  private boolean warnedOfSize;
  private boolean warnedOfOrder;

  RequestChecks(TraceListener listener) {
    this.listener = listener;
  }

  void start(String traceName) {
    name = traceName;
    trace++;
    batches = 0;
    warnedOfSize = false;
  }

  void check(RequestBatch batch) {
    if (!warnedOfSize && (batches < BATCHES || batches % BATCHES == 0)) {
      checkSizes(batch);
    }
    batches++;
    Start before = starts.get(batch.volume());
    long time = batch.timesMicros()[0];
    if (before == null || before.trace() != trace) {
      starts.put(batch.volume(), new Start(trace, time));
      if (before != null
          && time != RequestBatch.NO_TIME
          && time < before.timeMicros()
          && !warnedOfOrder) {
        warnedOfOrder = true;
        listener.message(
            name
                + ": continues the volume "
                + BadInputException.quote(batch.volume())
                + ", but starts earlier than the trace before it; if they are its parts, give them as files, in order");
      }
    }
  }

  private void checkSizes(RequestBatch batch) {
    long total = 0;
    long largest = 0;
    for (int i = 0; i < batch.size(); i++) {
      long length = batch.ops()[i] == Op.DISCARD.code() ? 0 : batch.lengths()[i];
      total += length;
      largest = Math.max(largest, length);
    }
    if (largest > LARGEST_BYTES || (batch.size() > 1 && total / batch.size() > MEAN_BYTES)) {
      warnedOfSize = true;
      listener.message(
          name
              + ": requests of up to "
              + Sizes.format(largest)
              + " are implausibly large, and slow to model; check the layout and the unit of the lengths");
    }
  }
}
