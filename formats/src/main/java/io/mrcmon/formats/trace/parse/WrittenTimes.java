package io.mrcmon.formats.trace.parse;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times as people and spreadsheets write them. */
final class WrittenTimes {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,30}([.,]\\d{0,30})?|\\.\\d{1,30})([eE]-\\d{1,2})?");
  private static final Pattern COMMA_EITHER_WAY = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern GROUPED = Pattern.compile("\\d{1,3}(,\\d{3}){1,7}(\\.\\d{1,30})?");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d),?( .*)?");
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)[T _](\\d\\d?):(\\d\\d)"
              + "(?::(\\d\\d)(?:[.,](\\d{1,12}))?)? ?(AM|PM)? ?(?:Z|UTC|GMT)?"
              + "([-+]\\d\\d(?::?\\d\\d)?)?(?: UTC)?",
          Pattern.CASE_INSENSITIVE);

  private WrittenTimes() {}

  /** The number that the text is, or null if it is none. */
  static @Nullable BigDecimal number(String text) {
    if (COMMA_EITHER_WAY.matcher(text).matches()) {
      throw BadInputException.value("time", text, "may have a decimal or a thousands comma");
    }
    Numbers.refuseRounded("time", text);
    if (NUMBER.matcher(text).matches()) {
      return new BigDecimal(text.replace(',', '.'));
    }
    if (GROUPED.matcher(text).matches()) {
      return new BigDecimal(text.replace(",", ""));
    }
    BigInteger grouped = Numbers.grouped(text);
    return grouped != null ? new BigDecimal(grouped) : Numbers.scientific(text);
  }

  /** Reads a date-time. Without a zone it is in UTC. */
  static long dateTimeMicros(String text) {
    Matcher parts = DATE_TIME.matcher(yearFirst(text));
    if (!parts.matches()) {
      throw BadInputException.value(
          "time", text, "is neither a number nor a date-time such as 2026-01-05T10:00:00Z");
    }
    int hour = group(parts, 4);
    if (parts.group(8) != null) {
      hour = hour % 12 + (parts.group(8).equalsIgnoreCase("PM") ? 12 : 0);
    }
    String fraction = parts.group(7) == null ? "" : parts.group(7);
    try {
      ZoneOffset zone = parts.group(9) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(9));
      long seconds =
          LocalDateTime.of(
                  group(parts, 1),
                  group(parts, 2),
                  group(parts, 3),
                  hour,
                  group(parts, 5),
                  group(parts, 6))
              .toEpochSecond(zone);
      return seconds * 1_000_000 + Long.parseLong((fraction + "000000").substring(0, 6));
    } catch (DateTimeException e) {
      throw BadInputException.value("time", text, "is not on the calendar");
    }
  }

  /**
   * Moves a date's year from last to first, if the order of day and month is certain. A date
   * written with dots has the day first.
   */
  private static String yearFirst(String text) {
    Matcher date = YEAR_LAST.matcher(text);
    if (!date.matches()) {
      return text;
    }
    int first = group(date, 1);
    int second = group(date, 3);
    boolean dayFirst = date.group(2).equals(".") || first > 12 || first == second;
    if (date.group(4).length() < 4 || (!dayFirst && second <= 12)) {
      throw BadInputException.value(
          "time", text, "may have its day or its month first; write it as 2026-01-05 10:00:00");
    }
    return date.group(4)
        + "-"
        + (dayFirst ? second + "-" + first : first + "-" + second)
        + Objects.toString(date.group(5), "");
  }

  private static int group(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }
}
