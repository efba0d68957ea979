package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.BinaryFormat;
import io.mrcmon.formats.trace.parse.ByteSource;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RecordCounts;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** What {@code blktrace} writes: a file for each CPU, or one stream with the events of all. */
final class BlktraceFormat implements BinaryFormat {
  private static final String INFIX = ".blktrace.";

  @Override
  public String name() {
    return "blktrace";
  }

  @Override
  public String fields() {
    return "time in ns, sector, length in bytes, action, device (volume); unused: sequence, pid, error";
  }

  @Override
  public Evidence evidence() {
    return Evidence.SIGNATURE;
  }

  @Override
  public boolean fits(ByteBuffer sample) {
    return sample.limit() >= Integer.BYTES
        && (BlktraceEvents.isMagic(sample.getInt(0))
            || BlktraceEvents.isMagic(Integer.reverseBytes(sample.getInt(0))));
  }

  @Override
  public @Nullable String traceOf(String fileName) {
    int at = fileName.lastIndexOf(INFIX);
    int cpu = at + INFIX.length();
    return at > 0 && cpu < fileName.length() && Character.isDigit(fileName.charAt(cpu))
        ? fileName.substring(0, cpu)
        : null;
  }

  @Override
  public void read(
      List<ByteSource> parts, ParseOptions options, RequestSink sink, RecordCounts counts)
      throws IOException {
    Reading reading = new Reading(new Devices(options.stage(), sink), counts);
    if (traceOf(parts.get(0).name()) == null) {
      reading.sort(parts.get(0), sink);
    } else {
      reading.merge(parts);
    }
  }

  private record Reading(Devices devices, RecordCounts counts) {
    private static final int NO_OP = 0xF;

    /** Each CPU's file is in order already. */
    void merge(List<ByteSource> parts) throws IOException {
      PriorityQueue<BlktraceEvents> byTime = new PriorityQueue<>();
      for (int i = 0; i < parts.size(); i++) {
        BlktraceEvents cpu = new BlktraceEvents(parts.get(i), i);
        cpu.preview(devices);
        if (cpu.next(counts)) {
          byTime.add(cpu);
        }
      }
      while (!byTime.isEmpty()) {
        BlktraceEvents cpu = byTime.remove();
        boolean more;
        do {
          add(cpu);
          more = cpu.next(counts);
        } while (more && (byTime.isEmpty() || cpu.compareTo(byTime.element()) < 0));
        if (more) {
          byTime.add(cpu);
        }
      }
    }

    private void add(BlktraceEvents event) throws IOException {
      BlockAction action = event.action();
      if (action == null) {
        counts.addSkipped(1);
        return;
      }
      Devices.Device device = devices.ofNumber(event.device());
      try {
        count(
            device.needs(action)
                && device.add(
                    action,
                    event.timeNanos() / 1000,
                    event.op(),
                    Numbers.scale("sector", event.sector(action), Numbers.SECTOR),
                    event.length()));
      } catch (BadInputException e) {
        counts.reject(event.source().place(), e);
      }
    }

    private void count(boolean used) {
      if (used) {
        counts.addRead(1);
      } else {
        counts.addSkipped(1);
      }
    }

    void sort(ByteSource source, RequestSink sink) throws IOException {
      TimeOrder order =
          new TimeOrder((time, sector, size, kind) -> addPacked(source, time, sector, size, kind));
      sink.onTick(order::tick);
      BlktraceEvents events = new BlktraceEvents(source, 0);
      events.preview(devices);
      while (next(events, order)) {
        BlockAction action = events.action();
        if (action == null) {
          counts.addSkipped(1);
        } else {
          order.add(
              events.timeNanos(), events.sector(action), sizeOf(events), kindOf(events, action));
        }
      }
      order.finish();
      if (order.late() > 0) {
        sink.note(
            order.late()
                + " events came too late to be put in order; capture to files, without -o -");
      }
    }

    /** What came before a failure is still read. */
    private boolean next(BlktraceEvents events, TimeOrder order) throws IOException {
      try {
        return events.next(counts);
      } catch (IOException e) {
        order.finish();
        throw e;
      }
    }

    /** An event's length and device, in one word. */
    private static long sizeOf(BlktraceEvents event) {
      return event.length() << Integer.SIZE | Integer.toUnsignedLong(event.device());
    }

    /** An event's place in its file, its op and its action, in one word. */
    private static long kindOf(BlktraceEvents event, BlockAction action) {
      Op op = event.op();
      return event.source().offset() << 8 | (op == null ? NO_OP : op.code()) << 4 | action.code();
    }

    private void addPacked(ByteSource source, long timeNanos, long sector, long size, long kind)
        throws IOException {
      BlockAction action = Objects.requireNonNull(BlockAction.ofCode((int) kind & 0xF));
      int op = (int) kind >>> 4 & 0xF;
      Devices.Device device = devices.ofNumber((int) size);
      try {
        count(
            device.needs(action)
                && device.add(
                    action,
                    timeNanos / 1000,
                    op == NO_OP ? null : Op.ofCode(op),
                    Numbers.scale("sector", sector, Numbers.SECTOR),
                    size >>> Integer.SIZE));
      } catch (BadInputException e) {
        counts.reject(source.place(kind >>> 8), e);
      }
    }
  }
}
