package io.mrcmon.formats.trace;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.trace.parse.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers requests into a batch for each volume, and hands the batches on in bounded memory. */
final class VolumeBatcher {
  /** Long enough to spread the cost of a batch, short enough for the processor's cache. */
  private static final int BATCH_REQUESTS = 4096;

  /** With this many requests waiting in all, every batch is handed on. */
  private static final int WAITING_REQUESTS = 1 << 20;

  private final TraceOptions options;
  private final Consumer<RequestBatch> consumer;
  private final Map<String, RequestBatch> byOldName = new HashMap<>();
  private final Map<String, RequestBatch> byNewName = new HashMap<>();
  private final List<RequestBatch> waiting = new ArrayList<>();
  private String lastName = "";
  private @Nullable RequestBatch last;
  private int calls;
  private long requests;

  VolumeBatcher(TraceOptions options, Consumer<RequestBatch> consumer) {
    this.options = options;
    this.consumer = consumer;
  }

  /** The batch that takes the volume's next requests, valid until the next call. */
  RequestBatch batchOf(String volume) {
    RequestBatch batch = last;
    if (batch == null || !volume.equals(lastName)) {
      if (options.inOrder() || calls >= WAITING_REQUESTS) {
        flush();
      }
      batch = find(volume);
      if (batch.size() == 0) {
        waiting.add(batch);
      }
      last = batch;
      lastName = volume;
    }
    calls = Math.min(calls + 1, WAITING_REQUESTS);
    if (batch.size() >= BATCH_REQUESTS) {
      handOn(batch);
    }
    return batch;
  }

  /** Hands on every request that is waiting. */
  void flush() {
    // Volumes that were each busy once must not all keep large arrays.
    int share = Math.max(16, 4 * WAITING_REQUESTS / Math.max(1, byNewName.size()));
    for (RequestBatch batch : waiting) {
      handOn(batch);
      if (batch.ops().length > share) {
        batch.release();
      }
    }
    waiting.clear();
    last = null;
    calls = 0;
  }

  /** The requests handed on so far. */
  long requests() {
    return requests;
  }

  private void handOn(RequestBatch batch) {
    int size = batch.size();
    if (size > 0) {
      requests += size;
      consumer.accept(batch);
      batch.clear();
    }
  }

  private RequestBatch find(String volume) {
    RequestBatch batch = byOldName.get(volume);
    if (batch == null) {
      String name = rename(volume);
      if (byOldName.size() >= options.maxVolumes()) {
        throw new TooManyVolumes(options.maxVolumes());
      }
      batch = byNewName.get(name);
      if (batch == null) {
        batch = new RequestBatch(name, 4);
        byNewName.put(name, batch);
      }
      byOldName.put(volume, batch);
    }
    return batch;
  }

  private String rename(String volume) {
    String name = options.renames().get(volume);
    if (name == null) {
      name = options.renames().getOrDefault("*", "*").replace("*", volume);
    }
    return Names.checkVolume(name);
  }

  /**
   * Ends the reading even with --skip-bad, since the wrong column was probably taken for the
   * volume.
   */
  static final class TooManyVolumes extends RuntimeException {
    TooManyVolumes(int limit) {
      super("more than " + limit + " volumes; if that is right, raise --max-trace-volumes");
    }
  }
}
