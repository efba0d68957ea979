package io.mrcmon.formats.trace.parse;

import io.mrcmon.core.support.hash.Hashes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Whole numbers and ids. A value is read exactly or refused, never rounded. */
public final class Numbers {
  /** What {@link #plain} returns for anything but a short run of digits. */
  public static final long NOT_PLAIN = -1;

  /** The bytes of a sector, as Linux counts them whatever the device. */
  public static final long SECTOR = 512;

  /** The digits that survive a double. */
  private static final int DOUBLE_DIGITS = 15;

  private Numbers() {}

  public static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }

  /** The value of 1 to 18 digits, which cannot overflow; else {@link #NOT_PLAIN}. */
  public static long plain(byte[] bytes, int from, int to) {
    if (to <= from || to - from > 18) {
      return NOT_PLAIN;
    }
    int odd = ((to - from - 1) & (Long.BYTES - 1)) + 1;
    long value = ByteWords.digits(ByteWords.at(bytes, from), odd);
    for (int at = from + odd; at < to; at += Long.BYTES) {
      long next = ByteWords.digits(ByteWords.at(bytes, at), Long.BYTES);
      value = (value | next) < 0 ? NOT_PLAIN : value * 100_000_000 + next;
    }
    return value;
  }

  /** The value of 1 to 16 hexadecimal digits, or {@code otherwise}. */
  public static long hex(byte[] bytes, int from, int to, long otherwise) {
    if (to <= from || to - from > 16) {
      return otherwise;
    }
    long value = 0;
    for (int at = from; at < to; at++) {
      if (!HexFormat.isHexDigit(bytes[at] & 0xFF)) {
        return otherwise;
      }
      value = value << 4 | HexFormat.fromHexDigit(bytes[at]);
    }
    return value;
  }

  /** Reads a count from 0 to 2^63 - 1. */
  public static long whole(String field, byte[] bytes, int from, int to) {
    long value = plain(bytes, from, to);
    return value != NOT_PLAIN ? value : unusualWhole(field, text(bytes, from, to));
  }

  /** A count of units, in bytes. */
  public static long scale(String field, long count, long unitBytes) {
    long bytes = count * unitBytes;
    if (Math.multiplyHigh(count, unitBytes) != 0 || bytes < 0) {
      throw overLimit(field, Long.toUnsignedString(count) + " x " + unitBytes + " bytes");
    }
    return bytes;
  }

  /** Whether the bytes are a number of up to 64 bits, signed or not. */
  public static boolean isNumericId(byte[] bytes, int from, int to) {
    return plain(bytes, from, to) != NOT_PLAIN || numericId(bytes, from, to) != null;
  }

  /** Reads a block's id: a number of up to 64 bits stands for itself, and other text is hashed. */
  public static long id(byte[] bytes, int from, int to) {
    long value = plain(bytes, from, to);
    if (value != NOT_PLAIN) {
      return value;
    }
    if (from == to) {
      throw BadInputException.missing("id");
    }
    BigInteger number = numericId(bytes, from, to);
    if (number != null) {
      return number.longValue();
    }
    if (isDigit(bytes[from])) {
      refuseRounded("id", text(bytes, from, to));
    }
    return Hashes.ofUtf8(bytes, from, to - from);
  }

  /** The value of scientific notation, else null. Its scale is negative if digits were dropped. */
  static @Nullable BigDecimal scientific(String text) {
    return text.indexOf('+') > 0 && Spellings.SCIENTIFIC.matcher(text).matches()
        ? new BigDecimal(text.replace(',', '.'))
        : null;
  }

  /** Digits in groups of three, as a number; else null. */
  static @Nullable BigInteger grouped(String text) {
    return Spellings.GROUPED.matcher(text).matches()
        ? new BigInteger(text.replaceAll("\\D", ""))
        : null;
  }

  /** Refuses the scientific notation to which spreadsheets round long numbers. */
  static void refuseRounded(String field, String text) {
    BigDecimal number = scientific(text);
    if (number != null && number.scale() < 0) {
      throw BadInputException.value(
          field, text, "has lost digits to scientific notation, as a spreadsheet saves it");
    }
  }

  static String text(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, StandardCharsets.UTF_8);
  }

  private static @Nullable BigInteger numericId(byte[] bytes, int from, int to) {
    if (from == to || to - from > 27 || bytes[from] > '9') {
      return null;
    }
    BigInteger number = spelled(text(bytes, from, to));
    return number != null && number.bitLength() <= (number.signum() < 0 ? 63 : 64) ? number : null;
  }

  private static long unusualWhole(String field, String text) {
    if (text.isEmpty()) {
      throw BadInputException.missing(field);
    }
    refuseRounded(field, text);
    BigInteger number = spelled(text);
    if (number == null) {
      throw BadInputException.value(field, text, "is not a whole number");
    }
    if (number.signum() < 0) {
      throw BadInputException.value(field, text, "is negative");
    }
    if (number.bitLength() > 63) {
      throw overLimit(field, text);
    }
    return number.longValue();
  }

  private static @Nullable BigInteger spelled(String text) {
    if (Spellings.SIGNED.matcher(text).matches()) {
      return new BigInteger(text);
    }
    if (Spellings.HEX.matcher(text).matches()) {
      return new BigInteger(text.substring(2), 16);
    }
    BigDecimal scientific = scientific(text);
    if (scientific != null) {
      boolean exact =
          scientific.scale() >= 0
              && scientific.precision() <= DOUBLE_DIGITS
              && scientific.stripTrailingZeros().scale() <= 0;
      return exact ? scientific.toBigInteger() : null;
    }
    Matcher floating = Spellings.FLOATING.matcher(text);
    return floating.matches() ? new BigInteger(floating.group(1)) : grouped(text);
  }

  private static BadInputException overLimit(String field, String text) {
    return new BadInputException(
        RejectReason.LIMIT, field + " " + text + " is over the limit of 2^63 - 1");
  }

  /**
   * In a class of their own, so that the patterns are compiled only if a file has unusual numbers.
   */
  private static final class Spellings {
    static final Pattern SIGNED = Pattern.compile("[-+]?\\d{1,40}");
    static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}{1,32}");
    static final Pattern SCIENTIFIC = Pattern.compile("-?\\d([.,]\\d{1,30})?[eE]\\+\\d{1,3}");
    static final Pattern GROUPED =
        Pattern.compile(
            "[1-9]\\d{0,2}([,'_ \\u00a0\\u202f\\u2019])\\d{3}(\\1\\d{3}){0,6}"
                + "|[1-9]\\d{0,2}(\\.\\d{3}){2,7}");

    /**
     * A whole number with a fraction of zeros. Exactly three are refused: 1.000 may be a thousand.
     */
    static final Pattern FLOATING =
        Pattern.compile("(\\d{1," + DOUBLE_DIGITS + "})[.,](0{1,2}|0{4,9})");
  }
}
