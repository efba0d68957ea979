package io.mrcmon.core.support.units;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations, typed as {@code 500ms}, {@code 60s}, {@code 6h} or {@code 1h30m}. */
public final class Durations {
  private static final Pattern PART =
      Pattern.compile("(\\d{1,15}(?:\\.\\d{1,6})?) ?(us|ms|s|min|m|h|d|w) ?");
  private static final List<String> UNITS = List.of("w", "d", "h", "m", "s", "ms", "us");
  private static final long[] UNIT_MICROS = {
    604_800_000_000L, 86_400_000_000L, 3_600_000_000L, 60_000_000L, 1_000_000L, 1_000L, 1L
  };
  private static final BigDecimal MAX_MICROS = BigDecimal.valueOf(36_500 * UNIT_MICROS[1]);

  private Durations() {}

  /** Parses a duration, which may have a sign, to microseconds. */
  public static long parseMicros(String text) {
    String rest = text.strip().toLowerCase(Locale.ROOT);
    int sign = rest.startsWith("-") ? -1 : 1;
    int at = rest.startsWith("-") || rest.startsWith("+") ? 1 : 0;
    if (rest.equals("0")) {
      return 0;
    }
    BigDecimal micros = BigDecimal.ZERO;
    Matcher part = PART.matcher(rest);
    do {
      if (!part.region(at, rest.length()).lookingAt()) {
        throw new IllegalArgumentException(
            "'" + text + "' is not a duration such as 500ms, 60s or 6h");
      }
      long unit = UNIT_MICROS[UNITS.indexOf(part.group(2).replace("min", "m"))];
      micros = micros.add(new BigDecimal(part.group(1)).multiply(BigDecimal.valueOf(unit)));
      at = part.end();
    } while (at < rest.length());
    if (micros.compareTo(MAX_MICROS) > 0) {
      throw new IllegalArgumentException("'" + text + "' is over the limit of 100 years");
    }
    return sign * micros.longValue();
  }

  /** Writes the two largest units of a duration, as in {@code 1h30m}. */
  public static String formatMicros(long micros) {
    if (micros <= 0) {
      return micros == 0 ? "0s" : "-" + formatMicros(-Math.max(micros, -Long.MAX_VALUE));
    }
    int unit = 1;
    while (micros < UNIT_MICROS[unit]) {
      unit++;
    }
    String whole = micros / UNIT_MICROS[unit] + UNITS.get(unit);
    long rest = unit + 1 < UNITS.size() ? micros % UNIT_MICROS[unit] / UNIT_MICROS[unit + 1] : 0;
    return rest == 0 ? whole : whole + rest + UNITS.get(unit + 1);
  }
}
