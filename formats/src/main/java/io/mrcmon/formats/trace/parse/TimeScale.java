package io.mrcmon.formats.trace.parse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The unit of a time that is written as a number. */
public enum TimeScale {
  S(6, 0),
  MS(3, 0),
  US(0, 0),
  NS(-3, 0),
  /** Windows' ticks of 100 ns since 1601. */
  FILETIME(-1, -11_644_473_600_000_000L);

  private static final long[] TENS = {1, 10, 100, 1_000, 10_000, 100_000, 1_000_000};

  /** One unit is ten to this power of a microsecond. */
  private final int exponent;

  private final long originMicros;
  private final double largest;

  TimeScale(int exponent, long originMicros) {
    this.exponent = exponent;
    this.originMicros = originMicros;
    largest = (7.258e15 - (double) originMicros) / Math.pow(10, exponent);
  }

  /** The unit in which a number is a date from 2001 to 2096, if there is one. */
  public static @Nullable TimeScale ofDate(double value) {
    for (TimeScale scale : values()) {
      double micros = value * Math.pow(10, scale.exponent) + (double) scale.originMicros;
      if (micros >= 1e15 && micros < 4e15) {
        return scale;
      }
    }
    return null;
  }

  /** The largest number in this unit that is a plausible time: one before the year 2200. */
  public double largest() {
    return largest;
  }

  /** What {@code --time-unit} calls it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Reads a number in this unit, or a date-time, as microseconds. */
  public long parseMicros(byte[] bytes, int from, int to) {
    long plain = exponent == 0 ? Numbers.plain(bytes, from, to) : Numbers.NOT_PLAIN;
    return plain != Numbers.NOT_PLAIN ? plain + originMicros : parseScaled(bytes, from, to);
  }

  private long parseScaled(byte[] bytes, int from, int to) {
    int at = ByteWords.endOfDigits(bytes, from, to);
    boolean nineteenFit = at - from == 19 && bytes[from] < '9';
    if (at == from
        || (at - from > 18 && !nineteenFit)
        || (exponent > 0 && at - from > 18 - exponent)) {
      return parseUnusual(Numbers.text(bytes, from, to));
    }
    long whole =
        nineteenFit
            ? Numbers.plain(bytes, from, at - 1) * 10 + (bytes[at - 1] - '0')
            : Numbers.plain(bytes, from, at);
    long micros = exponent >= 0 ? whole * TENS[exponent] : whole / TENS[-exponent];
    if (at < to && bytes[at] == '.') {
      int fraction = at + 1;
      at = ByteWords.endOfDigits(bytes, fraction, to);
      int places = Math.min(exponent, at - fraction);
      if (places > 0) {
        micros += Numbers.plain(bytes, fraction, fraction + places) * TENS[exponent - places];
      }
    }
    return at == to ? micros + originMicros : parseUnusual(Numbers.text(bytes, from, to));
  }

  private long parseUnusual(String text) {
    BigDecimal number = WrittenTimes.number(text);
    if (number == null) {
      return WrittenTimes.dateTimeMicros(text);
    }
    BigDecimal micros = number.scaleByPowerOfTen(exponent).setScale(0, RoundingMode.DOWN);
    if (micros.abs().compareTo(BigDecimal.valueOf(9_000_000_000_000_000_000L)) > 0) {
      throw BadInputException.value("time", text, "is out of range; check --time-unit");
    }
    return micros.longValue() + originMicros;
  }
}
