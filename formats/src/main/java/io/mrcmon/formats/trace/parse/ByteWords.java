package io.mrcmon.formats.trace.parse;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * Scans text eight bytes at a time with arithmetic on a {@code long} (SWAR: SIMD within a
 * register). The lowest byte is the first.
 */
public final class ByteWords {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101_0101_0101_0101L;
  private static final long HIGH_BITS = 0x8080_8080_8080_8080L;

  private ByteWords() {}

  /** The bytes from an index on, with zeros for any past its end. */
  public static long at(byte[] bytes, int from) {
    return from <= bytes.length - Long.BYTES ? (long) LONGS.get(bytes, from) : tail(bytes, from);
  }

  /** Up to eight ASCII characters, as {@link #at} gives them. */
  public static long of(String text) {
    return at(text.getBytes(StandardCharsets.US_ASCII), 0);
  }

  /** Keeps the first 1 to 8 bytes. */
  public static long first(long eight, int count) {
    return eight & (-1L >>> (Long.SIZE - Byte.SIZE * count));
  }

  /** The index of the first byte of {@code [from, to)} that is not a digit, else {@code to}. */
  public static int endOfDigits(byte[] bytes, int from, int to) {
    int at = from;
    long others = nonDigits(at(bytes, at));
    while (others == 0 && at < to) {
      at += Long.BYTES;
      others = nonDigits(at(bytes, at));
    }
    return Math.min(to, at + firstMarked(others));
  }

  /** The same for the first quote, backslash or control character. */
  public static int endOfText(byte[] bytes, int from, int to) {
    int at = from;
    long stops = nonText(at(bytes, at));
    while (stops == 0 && at < to) {
      at += Long.BYTES;
      stops = nonText(at(bytes, at));
    }
    return Math.min(to, at + firstMarked(stops));
  }

  /** The value of the first 1 to 8 bytes, or -1 unless they are all digits. */
  static long digits(long eight, int count) {
    if (first(nonDigits(eight), count) != 0) {
      return -1;
    }
    // Each multiplication joins neighbours: digits into pairs, then fours, then all eight.
    long digits = (eight & (0x0F * ONES)) << (Long.SIZE - Byte.SIZE * count);
    long pairs = ((digits * (1 + (10 << 8))) >>> 8) & 0x00FF_00FF_00FF_00FFL;
    long fours = ((pairs * (1 + (100 << 16))) >>> 16) & 0x0000_FFFF_0000_FFFFL;
    return (fours * (1 + (10_000L << 32))) >>> 32;
  }

  /** Sets the high bit of each byte that is this ASCII character. */
  static long mark(long eight, int character) {
    long difference = eight ^ (character * ONES);
    return ~(((difference & ~HIGH_BITS) + ~HIGH_BITS) | difference) & HIGH_BITS;
  }

  /** Sets the high bit of each byte that is not a digit. */
  private static long nonDigits(long eight) {
    long value = eight ^ ('0' * ONES);
    return (((value & ~HIGH_BITS) + (0x80 - 10) * ONES) | value) & HIGH_BITS;
  }

  private static long nonText(long eight) {
    return below(eight ^ ('"' * ONES), 1) | below(eight ^ ('\\' * ONES), 1) | below(eight, ' ');
  }

  /** Sets the high bit of the first byte under an ASCII limit, and perhaps of later bytes. */
  private static long below(long eight, int limit) {
    return (eight - limit * ONES) & ~eight & HIGH_BITS;
  }

  /** The index of the first byte whose high bit is set; 8 if there is none. */
  static int firstMarked(long marks) {
    return Long.numberOfTrailingZeros(marks) >>> 3;
  }

  private static long tail(byte[] bytes, int from) {
    int last = bytes.length - Long.BYTES;
    if (last >= 0 && from < bytes.length) {
      return (long) LONGS.get(bytes, last) >>> (Byte.SIZE * (from - last));
    }
    long eight = 0;
    for (int at = bytes.length - 1; at >= from; at--) {
      eight = eight << Byte.SIZE | (bytes[at] & 0xFF);
    }
    return eight;
  }
}
