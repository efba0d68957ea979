package io.mrcmon.formats.trace;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes tar archives by the format's definition, so that tests can also write wrong ones. */
final class TarBuilder {
  private static final int BLOCK = 512;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  TarBuilder add(String path, String text) {
    return add(path, text.getBytes(StandardCharsets.UTF_8));
  }

  TarBuilder add(String path, byte[] content) {
    return add(path, '0', content);
  }

  TarBuilder add(String path, char type, byte[] content) {
    out.writeBytes(header(path, type, content.length));
    out.writeBytes(content);
    out.writeBytes(new byte[Math.floorMod(-content.length, BLOCK)]);
    return this;
  }

  byte[] bytes() {
    return Arrays.copyOf(out.toByteArray(), out.size() + 2 * BLOCK);
  }

  static byte[] header(String path, char type, long size) {
    ByteBuffer header = ByteBuffer.allocate(BLOCK);
    put(header, 0, path);
    put(header, 100, "0000644\0" + "0000000\0".repeat(2) + "%011o\0%011o\0".formatted(size, 0));
    put(header, 148, " ".repeat(8) + type);
    put(header, 257, "ustar\0" + "00");
    setChecksum(header.array(), 0);
    return header.array();
  }

  static void setChecksum(byte[] archive, int header) {
    Arrays.fill(archive, header + 148, header + 156, (byte) ' ');
    int sum = 0;
    for (int i = header; i < header + BLOCK; i++) {
      sum += archive[i] & 0xFF;
    }
    put(
        ByteBuffer.wrap(archive),
        header + 148,
        Integer.toOctalString(sum + 01000000).substring(1) + "\0");
  }

  private static void put(ByteBuffer header, int at, String text) {
    header.put(at, text.getBytes(StandardCharsets.UTF_8));
  }
}
