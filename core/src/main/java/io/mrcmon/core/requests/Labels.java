package io.mrcmon.core.requests;

import io.mrcmon.core.support.units.Sizes;

/** The names that reports give to program counters, files and ranges of blocks. */
public final class Labels {
  /** Models keep hundreds of labels. A longer one loses its start, since a path's end says more. */
  private static final int MAX_CHARS = 160;

  private Labels() {}

  /** The text behind an id, short enough to keep; empty if there is none. */
  public static String of(References references, long id) {
    String text = references.labels.isEmpty() ? "" : references.labels.getOrDefault(id, "");
    if (text.length() <= MAX_CHARS) {
      return text;
    }
    int from = text.length() - MAX_CHARS;
    return "..." + text.substring(Character.isLowSurrogate(text.charAt(from)) ? from + 1 : from);
  }

  /** The label, or else the id as an address. */
  public static String name(String label, long id) {
    return label.isEmpty() ? "0x" + Long.toHexString(id) : label;
  }

  /** As in {@code 64 MiB at 0x4000000}. */
  public static String ofRange(long firstBlock, long blocks, int blockSize) {
    return hasAddresses(firstBlock, blocks, blockSize)
        ? Sizes.format(blocks * blockSize) + " at 0x" + Long.toHexString(firstBlock * blockSize)
        : blocks + " blocks from id " + Long.toUnsignedString(firstBlock);
  }

  /** Whether the blocks have byte addresses, which hashed ids are too large for. */
  public static boolean hasAddresses(long firstBlock, long blocks, int blockSize) {
    return firstBlock >= 0 && firstBlock <= Long.MAX_VALUE / blockSize - blocks;
  }
}
