package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.BlockLayerStage;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The block devices of a Linux trace. An I/O appears at several stages, so each device counts only
 * one: the best {@link BlockLayerStage} that it has shown so far. Changing to a better stage counts
 * nothing twice, since the I/Os before the change never appeared at that stage.
 */
final class Devices {
  /**
   * The most devices remembered. It is far more than a machine has, and bounds memory on junk
   * input.
   */
  private static final int REMEMBERED = 1 << 16;

  /** The most requeued requests remembered, which is more than ever wait at once. */
  private static final int IN_FLIGHT = 1024;

  private static final long MAX_NUMBER = (1 << 20) - 1;

  /** One device. */
  final class Device {
    private final long number;
    private final String name;
    private @Nullable BlockLayerStage stage = chosen;
    private final Set<Long> requeued = new HashSet<>();
    private boolean announced;

    private Device(long number, String name) {
      this.number = number;
      this.name = name;
    }

    /** {@code major:minor}. */
    String name() {
      return name;
    }

    /** Takes note that the trace has this stage. */
    void saw(BlockLayerStage seen) {
      if (chosen == null && (stage == null || seen.compareTo(stage) < 0)) {
        stage = seen;
        announced = false;
      }
    }

    /** Takes note that the driver sent back the request at this offset, to be dispatched again. */
    void requeue(long offset) {
      if (requeued.size() == IN_FLIGHT) {
        requeued.clear();
      }
      requeued.add(offset);
    }

    /** Whether this event is such a second dispatch, which must not be counted. */
    boolean repeats(BlockLayerStage seen, long offset) {
      return seen == BlockLayerStage.D && !requeued.isEmpty() && requeued.remove(offset);
    }

    boolean counts(BlockLayerStage seen) {
      saw(seen);
      if (seen == stage && !announced) {
        announced = true;
        sink.note("counting the " + seen + " events of " + name);
      }
      return seen == stage;
    }
  }

  private final Map<Long, Device> known = new HashMap<>();
  private final @Nullable BlockLayerStage chosen;
  private final RequestSink sink;
  private @Nullable Device last;

  Devices(@Nullable BlockLayerStage chosen, RequestSink sink) {
    this.chosen = chosen;
    this.sink = sink;
  }

  Device of(long major, long minor) {
    if (major > MAX_NUMBER || minor > MAX_NUMBER) {
      throw BadInputException.value("device", major + "," + minor, "is out of range");
    }
    long number = major << 20 | minor;
    if (last == null || last.number != number) {
      if (known.size() == REMEMBERED) {
        known.clear();
      }
      last = known.computeIfAbsent(number, key -> new Device(key, major + ":" + minor));
    }
    return last;
  }

  /** The device that a field of the form {@code major,minor} names, or null if it is not one. */
  @Nullable Device of(Fields fields, int field) {
    int comma = fields.start(field);
    while (comma < fields.end(field) && fields.bytes()[comma] != ',') {
      comma++;
    }
    long major = Numbers.plain(fields.bytes(), fields.start(field), comma);
    long minor = Numbers.plain(fields.bytes(), comma + 1, fields.end(field));
    return major < 0 || minor < 0 ? null : of(major, minor);
  }
}
