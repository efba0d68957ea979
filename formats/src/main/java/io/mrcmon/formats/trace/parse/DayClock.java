package io.mrcmon.formats.trace.parse;

/** Turns times of day into times that go on rising after midnight. */
public final class DayClock {
  private static final long DAY_MICROS = 86_400_000_000L;

  private long latestMicros;

  /** Whether the field starts as {@code 09:15:02} does. */
  public static boolean isTimeOfDay(Fields fields, int field) {
    int start = fields.start(field);
    return fields.end(field) - start >= 8
        && fields.bytes()[start + 2] == ':'
        && fields.bytes()[start + 5] == ':';
  }

  /** Reads a field that {@link #isTimeOfDay}, as microseconds since the first day's midnight. */
  public long micros(Fields fields, int field) {
    int start = fields.start(field);
    long hours = Numbers.plain(fields.bytes(), start, start + 2);
    long minutes = Numbers.plain(fields.bytes(), start + 3, start + 5);
    long micros = TimeScale.S.parseMicros(fields.bytes(), start + 6, fields.end(field));
    if (hours < 0
        || hours > 23
        || minutes < 0
        || minutes > 59
        || micros < 0
        || micros >= 61_000_000) {
      throw BadInputException.value("time", fields.text(field), "is not a time of day");
    }
    return micros((60 * hours + minutes) * 60_000_000 + micros);
  }

  /** Puts a time on the day that brings it nearest to the one before. */
  public long micros(long sinceMidnightMicros) {
    long days = Math.floorDiv(latestMicros - sinceMidnightMicros + DAY_MICROS / 2, DAY_MICROS);
    latestMicros = Math.max(0, days) * DAY_MICROS + sinceMidnightMicros;
    return latestMicros;
  }
}
