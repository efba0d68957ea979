package io.mrcmon.formats.trace.json;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Names;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.OpNames;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestContext;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;

/**
 * One event's fields, as ranges of a byte array, and the request that they make. Both JSON readers
 * fill it.
 */
final class Event {
  private static final int FIELDS = EventField.values().length;

  private final Names volumes = Names.ofVolumes();
  private final RequestContext contexts = new RequestContext();
  private final int[] starts = new int[FIELDS];
  private final int[] ends = new int[FIELDS];
  private int present;

  void clear() {
    present = 0;
  }

  boolean has(EventField field) {
    return (present & bit(field)) != 0;
  }

  void set(EventField field, int from, int to) {
    present |= bit(field);
    starts[index(field)] = from;
    ends[index(field)] = to;
  }

  /** Checks the event and adds its request. */
  void addTo(RequestSink sink, byte[] bytes) {
    Op op =
        has(EventField.OP) ? OpNames.op(bytes, start(EventField.OP), end(EventField.OP)) : Op.READ;
    long offset;
    long length;
    if (has(EventField.BLOCK) && !has(EventField.OFFSET)) {
      if (has(EventField.LENGTH)) {
        throw new BadInputException(RejectReason.VALUE, "length goes with offset, not with block");
      }
      offset = Numbers.id(bytes, start(EventField.BLOCK), end(EventField.BLOCK));
      length = RequestBatch.ONE_BLOCK;
    } else {
      offset = count(EventField.OFFSET, "offset", op, bytes);
      length = count(EventField.LENGTH, "length", op, bytes);
    }
    long time = RequestBatch.NO_TIME;
    if (has(EventField.TIME_US)) {
      time = TimeScale.US.parseMicros(bytes, start(EventField.TIME_US), end(EventField.TIME_US));
    }
    String volume = null;
    if (has(EventField.VOLUME)) {
      volume = volumes.get(bytes, start(EventField.VOLUME), end(EventField.VOLUME)).text();
    }
    contexts.clear();
    if (has(EventField.PC)) {
      contexts.setPc(bytes, start(EventField.PC), end(EventField.PC));
    }
    if (has(EventField.FILE)) {
      contexts.setFile(bytes, start(EventField.FILE), end(EventField.FILE));
    }
    contexts.add(sink, volume, time, op, offset, length);
  }

  private long count(EventField field, String name, Op op, byte[] bytes) {
    if (has(field)) {
      return Numbers.whole(name, bytes, start(field), end(field));
    }
    if (op != Op.FLUSH) {
      throw BadInputException.missing(name);
    }
    return 0;
  }

  private int start(EventField field) {
    return starts[index(field)];
  }

  private int end(EventField field) {
    return ends[index(field)];
  }

  private static int bit(EventField field) {
    return 1 << index(field);
  }

  @SuppressWarnings("EnumOrdinal") // Arrays by field: a map would allocate for each event.
  private static int index(EventField field) {
    return field.ordinal();
  }
}
