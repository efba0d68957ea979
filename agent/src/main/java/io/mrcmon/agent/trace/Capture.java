package io.mrcmon.agent.trace;

import io.mrcmon.agent.device.Extent;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Merges the CPUs' buffers by time into batches of one device's requests. It holds one page for
 * each CPU, and leaves the rest in the kernel.
 */
public final class Capture {
  private static final int BATCH_REQUESTS = 4096;

  /** An event gets its time just before it can be read, so the newest wait for the next round. */
  private static final long SETTLING_MICROS = 50_000;

  private final class Cursor {
    final CpuBuffer buffer;
    final PageEvents events = new PageEvents(layout.maxEventsInPage());
    long waiting;

    Cursor(CpuBuffer buffer) {
      this.buffer = buffer;
    }

    /** Whether there is a next request. It reads only while events are known to be waiting. */
    boolean fill() throws IOException {
      while (events.next == events.size && waiting > 0 && buffer.read(page.clear())) {
        waiting -= layout.decode(page, events);
      }
      return events.next < events.size;
    }

    long nanos() {
      return events.nanos[events.next];
    }
  }

  private final PageLayout layout;
  private final ByteBuffer page;
  private final List<Cursor> cursors = new ArrayList<>();
  private final PriorityQueue<Cursor> earliestFirst =
      new PriorityQueue<>(Comparator.comparingLong(Cursor::nanos));
  private final WallTime wallTime = new WallTime();
  private final Clock clock;
  private final RequestBatch batch;
  private final Consumer<RequestBatch> sink;
  private long lost;
  private long fullestEvents;

  /** The sink must copy what it keeps of a batch. */
  public Capture(
      String volume,
      PageLayout layout,
      List<? extends CpuBuffer> buffers,
      Clock clock,
      Consumer<RequestBatch> sink) {
    this.layout = layout;
    this.clock = clock;
    this.sink = sink;
    page = ByteBuffer.allocateDirect(layout.pageBytes()).order(ByteOrder.LITTLE_ENDIAN);
    batch = new RequestBatch(volume, BATCH_REQUESTS);
    buffers.forEach(buffer -> cursors.add(new Cursor(buffer)));
  }

  /**
   * Passes on the requests that have reached the extent so far.
   *
   * @param last whether tracing has stopped, so that even the newest are in their final order
   */
  public void drain(Extent extent, boolean last) throws IOException {
    long settledNanos = (survey() - SETTLING_MICROS) * 1000;
    earliestFirst.clear();
    for (Cursor cursor : cursors) {
      if (cursor.fill()) {
        earliestFirst.add(cursor);
      }
    }
    while (!earliestFirst.isEmpty() && (last || earliestFirst.peek().nanos() <= settledNanos)) {
      Cursor cursor = earliestFirst.remove();
      take(cursor.events, extent);
      if (cursor.fill()) {
        earliestFirst.add(cursor);
      }
    }
    flush();
  }

  /** The events that the kernel has dropped, as of the last round. */
  public long lost() {
    return lost;
  }

  /** About how many bytes the fullest buffer held at the last round. */
  public long fullestBytes() {
    return fullestEvents * layout.pageBytes() / layout.maxEventsInPage();
  }

  /** Counts what waits in each buffer. Returns the trace's time before the first was counted. */
  private long survey() throws IOException {
    long startMicros = Long.MAX_VALUE;
    lost = 0;
    fullestEvents = 0;
    for (Cursor cursor : cursors) {
      long before = wallMicros();
      CpuBuffer.State state = cursor.buffer.state();
      wallTime.observe(before, state.nowMicros(), wallMicros());
      startMicros = Math.min(startMicros, state.nowMicros());
      cursor.waiting = state.waiting();
      lost += state.lost();
      fullestEvents = Math.max(fullestEvents, state.waiting());
    }
    return startMicros;
  }

  private void take(PageEvents events, Extent extent) {
    int i = events.next++;
    Op op = events.ops[i];
    long sector = events.sectors[i];
    if (events.disks[i] != extent.disk()) {
      return;
    }
    if (op == Op.FLUSH) {
      batch.add(wallTime.micros(events.nanos[i]), op, 0, 0);
    } else if (sector >= extent.firstSector() && sector < extent.endSector()) {
      long length = events.sectorCounts[i] * Extent.SECTOR_BYTES;
      batch.add(
          wallTime.micros(events.nanos[i]),
          op,
          (sector - extent.firstSector()) * Extent.SECTOR_BYTES,
          op == Op.DISCARD ? length : Math.min(length, RequestBatch.MAX_LENGTH));
    }
    if (batch.size() == BATCH_REQUESTS) {
      flush();
    }
  }

  private void flush() {
    if (batch.size() > 0) {
      sink.accept(batch);
      batch.clear();
    }
  }

  private long wallMicros() {
    return ChronoUnit.MICROS.between(Instant.EPOCH, clock.instant());
  }
}
