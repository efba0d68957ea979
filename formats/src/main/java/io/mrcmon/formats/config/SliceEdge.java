package io.mrcmon.formats.config;

import io.mrcmon.core.support.units.Durations;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;

/** Where a slice begins or ends, as a user gives it. */
public record SliceEdge(Kind kind, long value) {
  /** What the value counts. */
  public enum Kind {
    /** Microseconds since 1970. */
    TIME,
    /** Microseconds after the start or, if negative, before the end. */
    DURATION,
    /** Likewise, but references: for a volume without times. */
    REFERENCES
  }

  /** Parses an ISO time or date, in UTC unless it has an offset; a duration; or a whole number. */
  public static SliceEdge parse(String text) {
    if (text.matches("\\d{4}-.*")) {
      Instant time = isoTime(text.replace(' ', 'T'));
      return new SliceEdge(Kind.TIME, time.getEpochSecond() * 1_000_000 + time.getNano() / 1000);
    }
    if (text.matches("-?[\\d_]+")) {
      return new SliceEdge(Kind.REFERENCES, Parsers.longIn(-(1L << 53), 1L << 53).apply(text));
    }
    return new SliceEdge(Kind.DURATION, Durations.parseMicros(text));
  }

  /** Whether the edge means anything on an axis of time, or on one of references. */
  public boolean suits(boolean timed) {
    return (value == 0 && kind != Kind.TIME) || timed == (kind != Kind.REFERENCES);
  }

  /** The edge on an axis that runs from {@code start} to {@code end}. */
  public long on(long start, long end) {
    return kind == Kind.TIME ? value : (value < 0 ? end : start) + value;
  }

  private static Instant isoTime(String text) {
    try {
      if (!text.contains("T")) {
        return LocalDate.parse(text).atStartOfDay().toInstant(ZoneOffset.UTC);
      }
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text, OffsetDateTime::from, LocalDateTime::from);
      return time instanceof LocalDateTime local
          ? local.toInstant(ZoneOffset.UTC)
          : Instant.from(time);
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a time such as 2026-01-05T22:00:00Z", e);
    }
  }
}
