package io.mrcmon.formats.stream;

import java.util.zip.CRC32C;

/**
 * The layout of a stream file: a signature, a version byte, and records up to an end record. Each
 * record is a frame, a body that starts with its kind, and the body's CRC-32C.
 */
final class StreamFormat {
  /** As in PNG, the high byte and the line ends reveal a transfer that treated the file as text. */
  static final byte[] SIGNATURE = {(byte) 0x89, 'M', 'R', 'C', 'S', '\r', '\n'};

  static final int VERSION = 1;

  static final int END = 0;
  static final int VOLUME = 1;
  static final int COLUMN = 2;

  static final int MAX_BODY_BYTES = (1 << 24) - 1;

  private StreamFormat() {}

  /**
   * A record's frame: its length in three bytes, and a check byte. The check tells a damaged length
   * from a file that was cut short.
   */
  static int frame(int length) {
    return length | (length ^ (length >>> 8) ^ (length >>> 16) ^ 0xA5) << 24;
  }

  static int checksum(byte[] body) {
    CRC32C crc = new CRC32C();
    crc.update(body);
    return (int) crc.getValue();
  }
}
