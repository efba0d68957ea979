package io.mrcmon.core.support.units;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes in bytes, typed as {@code 4096}, {@code 64MiB} or {@code 1.5GiB}. */
public final class Sizes {
  private static final String PREFIXES = "KMGTPE";
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?) ?(?:([KMGTPE])(I?B)?|B)?");

  private Sizes() {}

  /** Parses a size. {@code KiB} and a bare {@code K} mean 1,024 bytes; {@code KB} means 1,000. */
  public static long parse(String text) {
    Matcher size = SIZE.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!size.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a size such as 4096, 64MiB or 1.5GiB");
    }
    BigDecimal bytes = new BigDecimal(size.group(1));
    if (size.group(2) != null) {
      BigDecimal base = BigDecimal.valueOf("B".equals(size.group(3)) ? 1000 : 1024);
      bytes = bytes.multiply(base.pow(PREFIXES.indexOf(size.group(2)) + 1));
    }
    if (bytes.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw new IllegalArgumentException("'" + text + "' is over the limit of 8 EiB");
    }
    return bytes.longValue();
  }

  /** Writes a size so that {@link #parse} gives it back, as in {@code 64KiB} or {@code 1000}. */
  public static String exact(long bytes) {
    int power = bytes == 0 ? 0 : Long.numberOfTrailingZeros(bytes) / 10;
    return (bytes >> (10 * power)) + (power == 0 ? "" : PREFIXES.charAt(power - 1) + "iB");
  }

  /** Rounds to three digits for reading, as in {@code 1.5 GiB}. */
  public static String format(long bytes) {
    int power = 0;
    double value = (double) bytes;
    while (value >= 1023.5 && power < PREFIXES.length()) {
      value /= 1024;
      power++;
    }
    int decimals = value >= 100 ? 0 : value >= 10 ? 1 : 2;
    String number =
        value == Math.rint(value)
            ? Long.toString((long) value)
            : BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    return number + (power == 0 ? " B" : " " + PREFIXES.charAt(power - 1) + "iB");
  }
}
