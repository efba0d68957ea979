package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.BlockLayerStage;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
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

  private static final long MAX_NUMBER = (1 << 20) - 1;

  /** One device. */
  final class Device {
    private final long number;
    private final String name;
    private @Nullable BlockLayerStage stage = chosen;
    private RepeatedEvents repeats = new RepeatedEvents();
    private boolean announced;

    private Device(long number, String name) {
      this.number = number;
      this.name = name;
    }

    /** {@code major:minor}. */
    String name() {
      return name;
    }

    /** Takes note that the trace has this action. */
    void saw(BlockAction action) {
      BlockLayerStage seen = action.stage();
      if (chosen == null && seen != null && (stage == null || seen.compareTo(stage) < 0)) {
        stage = seen;
        announced = false;
        repeats = new RepeatedEvents();
      }
    }

    boolean hasStage() {
      return stage != null;
    }

    /** Whether events of this action are counted, or bear on those that are. */
    boolean needs(BlockAction action) {
      saw(action);
      return stage != null && (action.stage() == stage || repeats.needs(action, stage));
    }

    /**
     * Takes an event that it {@link #needs}, and returns whether that made a request.
     *
     * @param op null for a command that moves no blocks
     * @param offset for a split, where the rest starts
     */
    boolean add(BlockAction action, long timeMicros, @Nullable Op op, long offset, long length) {
      if (action.stage() != stage) {
        if (length > 0 || action == BlockAction.SPLIT) {
          repeats.follow(action, Objects.requireNonNull(stage), offset, length);
        }
        return false;
      }
      if (!announced) {
        announced = true;
        sink.note("counting the " + stage + " events of " + name);
      }
      if (op == null || (length > 0 && repeats.repeats(action, offset, length))) {
        return false;
      }
      if (chosen == null) {
        sink.stage(Objects.requireNonNull(stage));
      }
      sink.add(name, timeMicros, op, offset, length);
      return true;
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

  /** By the kernel's number for it. */
  Device ofNumber(int number) {
    return last != null && last.number == Integer.toUnsignedLong(number)
        ? last
        : of(number >>> 20, number & MAX_NUMBER);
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
