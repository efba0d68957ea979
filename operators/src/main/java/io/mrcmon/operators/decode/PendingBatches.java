package io.mrcmon.operators.decode;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.event.RecordDecoder;
import io.mrcmon.formats.event.Rejection;
import io.mrcmon.operators.flow.Incoming;
import io.mrcmon.operators.flow.Rejects;
import io.mrcmon.operators.flow.VolumeBatch;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The batches being filled, one a volume. Their arrays are used again once they are sent. */
final class PendingBatches implements RecordDecoder.Output {
  /** Requests that make a batch worth sending at once. */
  private static final int FULL = 4096;

  /** Input bytes after which all is sent, which bounds memory when records mix many volumes. */
  private static final int MAX_INPUT_BYTES = 64 << 20;

  private static final int MAX_VOLUMES = 32_768;
  private static final int MAX_SPARES = 256;
  private static final Incoming NONE = new Incoming(0, 0, -1, null, null);

  private final Map<String, VolumeBatch> batches = new HashMap<>();
  private final Deque<RequestBatch> spares = new ArrayDeque<>();
  private final Consumer<VolumeBatch> downstream;
  private final Rejects rejects;
  private Incoming record = NONE;
  private @Nullable VolumeBatch latest;
  private long inputBytes;

  PendingBatches(Consumer<VolumeBatch> downstream, Rejects rejects) {
    this.downstream = downstream;
    this.rejects = rejects;
  }

  void add(Incoming next, RecordDecoder decoder) {
    record = next;
    byte[] value = next.value();
    decoder.decode(next.key(), value, next.timeMillis(), this);
    inputBytes += value == null ? 0 : value.length;
    if (inputBytes > MAX_INPUT_BYTES || batches.size() > MAX_VOLUMES) {
      sendAll();
    } else if (latest != null && latest.requests().size() >= FULL) {
      batches.remove(latest.volume());
      send(latest);
      latest = null;
    }
  }

  /** Divides the volumes into {@code shares} parts by hash, and sends the batches of one part. */
  void sendShare(int share, int shares) {
    for (Iterator<VolumeBatch> all = batches.values().iterator(); all.hasNext(); ) {
      VolumeBatch batch = all.next();
      if (Math.floorMod(batch.volume().hashCode(), shares) == share) {
        all.remove();
        send(batch);
      }
    }
    latest = null;
  }

  void sendAll() {
    batches.values().forEach(this::send);
    batches.clear();
    latest = null;
    inputBytes = 0;
  }

  @Override
  public RequestBatch batchOf(String volume) {
    VolumeBatch batch = batches.get(volume);
    if (batch == null) {
      RequestBatch requests = spares.isEmpty() ? new RequestBatch(volume, 8) : spares.pop();
      requests.reset(volume);
      batch = new VolumeBatch(requests, record.partition(), record.offset());
      batches.put(volume, batch);
    }
    latest = batch;
    return batch.requests();
  }

  @Override
  public void reject(Rejection rejection) {
    byte[] value = record.value();
    byte[] bad = value == null ? null : Arrays.copyOfRange(value, rejection.from(), rejection.to());
    String place = rejection.line() == 0 ? "" : "line " + rejection.line() + ": ";
    rejects.add(
        rejection.reason().label(),
        place + rejection.message(),
        new Incoming(record.partition(), record.offset(), record.timeMillis(), record.key(), bad));
  }

  private void send(VolumeBatch batch) {
    RequestBatch requests = batch.requests();
    if (requests.size() > 0) {
      downstream.accept(batch);
    }
    if (spares.size() < MAX_SPARES && requests.ops().length <= 4 * FULL) {
      spares.push(requests);
    }
  }
}
