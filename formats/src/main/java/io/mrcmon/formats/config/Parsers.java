package io.mrcmon.formats.config;

import io.mrcmon.core.support.units.Durations;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Parsers for the values of options. Each refusal says what was expected. */
public final class Parsers {
  private Parsers() {}

  public static boolean bool(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw new IllegalArgumentException("'" + text + "' is not true or false");
    };
  }

  public static Function<String, Long> longIn(long min, long max) {
    return text -> {
      try {
        long value = Long.parseLong(text.replace("_", ""));
        if (value >= min && value <= max) {
          return value;
        }
      } catch (NumberFormatException e) {
        throw new IllegalArgumentException("'" + text + "' is not a whole number", e);
      }
      throw new IllegalArgumentException(text + " is not from " + min + " to " + max);
    };
  }

  public static Function<String, Integer> intIn(int min, int max) {
    return longIn(min, max).andThen(Long::intValue);
  }

  /** A number. One that is at most 1 is a ratio, and may also be typed as {@code 10%}. */
  public static Function<String, Double> doubleIn(double min, double max) {
    return text -> {
      try {
        boolean percent = max <= 1 && text.endsWith("%");
        BigDecimal number =
            new BigDecimal(percent ? text.substring(0, text.length() - 1).strip() : text);
        double value = (percent ? number.scaleByPowerOfTen(-2) : number).doubleValue();
        if (value >= min && value <= max) {
          return value;
        }
      } catch (NumberFormatException e) {
        throw new IllegalArgumentException(
            "'" + text + "' is not a number such as 0.5" + (max <= 1 ? " or 50%" : ""), e);
      }
      throw new IllegalArgumentException(text + " is not from " + plain(min) + " to " + plain(max));
    };
  }

  /** A duration above zero, in microseconds. */
  public static long positiveMicros(String text) {
    long micros = Durations.parseMicros(text);
    if (micros <= 0) {
      throw new IllegalArgumentException("'" + text + "' is not above zero");
    }
    return micros;
  }

  public static <E extends Enum<E>> Function<String, E> choice(Class<E> type) {
    return text -> {
      for (E constant : type.getEnumConstants()) {
        if (name(constant).equalsIgnoreCase(text)) {
          return constant;
        }
      }
      throw new IllegalArgumentException(
          "'" + text + "' is not one of " + String.join(", ", names(type)));
    };
  }

  /** An enum constant as users type it. */
  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static List<String> names(Class<? extends Enum<?>> type) {
    List<String> names = new ArrayList<>();
    for (Enum<?> constant : type.getEnumConstants()) {
      names.add(name(constant));
    }
    return names;
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
