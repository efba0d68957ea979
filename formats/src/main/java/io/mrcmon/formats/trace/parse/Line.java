package io.mrcmon.formats.trace.parse;

/** A view of one line of UTF-8, without its ending or the spaces at either end. */
public final class Line {
  private byte[] bytes = new byte[0];
  private int start;
  private int end;
  private boolean indented;

  /** Points this view at other bytes, and returns it. */
  public Line set(byte[] newBytes, int from, int to) {
    bytes = newBytes;
    start = from;
    end = to;
    // Joining files that each have a byte-order mark leaves marks at the starts of lines.
    if (to - from >= 3 && newBytes[from] == (byte) 0xEF && hasByteOrderMark()) {
      start += 3;
    }
    indented = start < end && bytes[start] == ' ';
    while (start < end && bytes[start] == ' ') {
      start++;
    }
    while (end > start && bytes[end - 1] == ' ') {
      end--;
    }
    return this;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** Whether spaces came before the text. */
  public boolean isIndented() {
    return indented;
  }

  public String text() {
    return Numbers.text(bytes, start, end);
  }

  public boolean startsWith(String ascii) {
    return matchesAt(start, ascii);
  }

  /** The index in {@link #bytes} at which the text first occurs in this line, or -1. */
  public int indexOf(String ascii) {
    byte first = (byte) ascii.charAt(0);
    for (int at = start; at <= end - ascii.length(); at++) {
      if (bytes[at] == first && matchesAt(at, ascii)) {
        return at;
      }
    }
    return -1;
  }

  private boolean matchesAt(int at, String ascii) {
    if (end - at < ascii.length()) {
      return false;
    }
    for (int i = 0; i < ascii.length(); i++) {
      if (bytes[at + i] != ascii.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private boolean hasByteOrderMark() {
    return bytes[start + 1] == (byte) 0xBB && bytes[start + 2] == (byte) 0xBF;
  }
}
