package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.BinaryFormat;
import io.mrcmon.formats.trace.parse.BlockLayerStage;
import io.mrcmon.formats.trace.parse.ByteSource;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RecordCounts;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** What {@code blktrace} writes: {@code struct blk_io_trace}, in a file for each CPU. */
final class BlktraceFormat implements BinaryFormat {
  private static final String INFIX = ".blktrace.";
  private static final int MAGIC = 0x65617407;
  private static final int HEADER_BYTES = 48;

  private static final int TIME = 8;
  private static final int SECTOR = 16;
  private static final int LENGTH = 24;
  private static final int ACTION = 28;
  private static final int DEVICE = 36;
  private static final int PAYLOAD_LENGTH = 46;

  // The actions, from linux/blktrace_api.h.
  private static final int QUEUE = 1;
  private static final int REQUEUE = 6;
  private static final int ISSUE = 7;
  private static final int COMPLETE = 8;

  // The categories in an action's upper half.
  private static final int WRITE = 1 << 17;
  private static final int FLUSH = 1 << 18;
  private static final int PASS_THROUGH = 1 << 25;
  private static final int NOTIFY = 1 << 26;
  private static final int DISCARD = 1 << 29;

  @Override
  public String name() {
    return "blktrace";
  }

  @Override
  public boolean fits(ByteBuffer sample) {
    return sample.limit() >= Integer.BYTES
        && (sample.getInt(0) == MAGIC || Integer.reverseBytes(sample.getInt(0)) == MAGIC);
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
    Devices devices = new Devices(options.stage(), sink);
    PriorityQueue<Cpu> byTime = new PriorityQueue<>();
    for (int i = 0; i < parts.size(); i++) {
      Cpu cpu = new Cpu(parts.get(i), i);
      cpu.preview(devices);
      if (cpu.next(counts)) {
        byTime.add(cpu);
      }
    }
    while (!byTime.isEmpty()) {
      Cpu cpu = byTime.remove();
      try {
        if (cpu.addTo(sink, devices)) {
          counts.addRead(1);
        } else {
          counts.addSkipped(1);
        }
      } catch (BadInputException e) {
        counts.reject(cpu.source.place(), e);
      }
      if (cpu.next(counts)) {
        byTime.add(cpu);
      }
    }
  }

  /** One file, at one of its events. It has the byte order of the machine that wrote it. */
  private static final class Cpu implements Comparable<Cpu> {
    private final ByteSource source;
    private final int index;
    private ByteBuffer window;
    private int eventBytes;
    private long timeNanos;

    Cpu(ByteSource source, int index) {
      this.source = source;
      this.index = index;
      window = ByteBuffer.wrap(source.bytes());
    }

    void preview(Devices devices) {
      for (int at = source.position(); at + HEADER_BYTES <= source.limit() && hasMagic(at); ) {
        BlockLayerStage stage = stage(at);
        if (stage != null) {
          device(at, devices).saw(stage);
        }
        at += HEADER_BYTES + window.getChar(at + PAYLOAD_LENGTH);
      }
    }

    /**
     * Moves to the next whole event; false at the end. After damage it looks for the next magic.
     */
    boolean next(RecordCounts counts) throws IOException {
      source.skip(eventBytes);
      eventBytes = 0;
      if (need(HEADER_BYTES) && !hasMagic(source.position())) {
        counts.reject(
            source.place(),
            new BadInputException(RejectReason.SYNTAX, "no blktrace event starts here"));
        while (need(HEADER_BYTES) && !hasMagic(source.position())) {
          source.skip(1);
        }
      }
      if (!need(HEADER_BYTES)
          || !need(HEADER_BYTES + window.getChar(source.position() + PAYLOAD_LENGTH))) {
        if (source.remaining() > 0) {
          counts.cutShort(source.place(), "record");
        }
        return false;
      }
      eventBytes = HEADER_BYTES + window.getChar(source.position() + PAYLOAD_LENGTH);
      timeNanos = window.getLong(source.position() + TIME);
      return true;
    }

    boolean addTo(RequestSink sink, Devices devices) {
      int at = source.position();
      BlockLayerStage stage = stage(at);
      int action = window.getInt(at + ACTION);
      if ((action & (NOTIFY | 0xFF)) == REQUEUE) {
        device(at, devices).requeue(window.getLong(at + SECTOR) * Numbers.SECTOR);
      }
      if (stage == null || !device(at, devices).counts(stage)) {
        return false;
      }
      long length = Integer.toUnsignedLong(window.getInt(at + LENGTH));
      if (length == 0 && (action & FLUSH) == 0) {
        return false;
      }
      Op op =
          length == 0
              ? Op.FLUSH
              : (action & DISCARD) != 0 ? Op.DISCARD : (action & WRITE) != 0 ? Op.WRITE : Op.READ;
      long offset =
          length == 0 ? 0 : Numbers.scale("sector", window.getLong(at + SECTOR), Numbers.SECTOR);
      if (length > 0 && device(at, devices).repeats(stage, offset)) {
        return false;
      }
      sink.add(device(at, devices).name(), timeNanos / 1000, op, offset, length);
      return true;
    }

    @Override
    public int compareTo(Cpu other) {
      int order = Long.compare(timeNanos, other.timeNanos);
      return order != 0 ? order : Integer.compare(index, other.index);
    }

    private @Nullable BlockLayerStage stage(int at) {
      int action = window.getInt(at + ACTION);
      return switch ((action & (NOTIFY | PASS_THROUGH)) != 0 ? 0 : action & 0xFF) {
        case QUEUE -> BlockLayerStage.Q;
        case ISSUE -> BlockLayerStage.D;
        case COMPLETE -> BlockLayerStage.C;
        default -> null;
      };
    }

    private Devices.Device device(int at, Devices devices) {
      int number = window.getInt(at + DEVICE);
      return devices.of(number >>> 20, number & 0xFFFFF);
    }

    private boolean hasMagic(int at) {
      if (Integer.reverseBytes(window.getInt(at)) == MAGIC) {
        window.order(
            window.order().equals(ByteOrder.BIG_ENDIAN)
                ? ByteOrder.LITTLE_ENDIAN
                : ByteOrder.BIG_ENDIAN);
      }
      return window.getInt(at) == MAGIC;
    }

    private boolean need(int count) throws IOException {
      boolean enough = source.need(count);
      if (window.capacity() != source.bytes().length) {
        window = ByteBuffer.wrap(source.bytes()).order(window.order());
      }
      return enough;
    }
  }
}
