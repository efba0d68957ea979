package io.mrcmon.formats.trace.parse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A window that slides over a stream. Parsers read its array in place. */
public final class ByteSource {
  private static final int WINDOW_BYTES = 256 << 10;

  /** The window grows from this size, since an archive may hold thousands of small files. */
  private static final int FIRST_BYTES = 1 << 10;

  private final String name;
  private final InputStream in;
  private byte[] bytes;
  private int position;
  private int limit;
  private long dropped;
  private boolean ended;

  public ByteSource(String name, InputStream in) {
    this(name, in, new byte[FIRST_BYTES]);
  }

  private ByteSource(String name, InputStream in, byte[] bytes) {
    this.name = name;
    this.in = in;
    this.bytes = bytes;
  }

  /**
   * A source of the first {@code length} bytes of an array, which is neither copied nor changed.
   */
  public static ByteSource of(byte[] bytes, int length) {
    ByteSource source = new ByteSource("", InputStream.nullInputStream(), bytes);
    source.restart(bytes, length);
    return source;
  }

  /** Starts again on another array. */
  public void restart(byte[] array, int length) {
    bytes = array;
    position = 0;
    limit = length;
    ended = true;
  }

  /** Reads once more, which may move the unread bytes. Returns false at the end of the stream. */
  public boolean fill() throws IOException {
    if (ended) {
      return false;
    }
    if (limit == bytes.length && (position == 0 || bytes.length < WINDOW_BYTES)) {
      bytes = Arrays.copyOf(bytes, (bytes.length < WINDOW_BYTES ? 16 : 2) * bytes.length);
    }
    if (position > 0) {
      System.arraycopy(bytes, position, bytes, 0, limit - position);
      dropped += position;
      limit -= position;
      position = 0;
    }
    int read = in.read(bytes, limit, bytes.length - limit);
    ended = read < 0;
    limit += Math.max(read, 0);
    return !ended;
  }

  /** Reads until {@code count} bytes are in the window. Returns false if the stream ends first. */
  public boolean need(int count) throws IOException {
    while (limit - position < count) {
      if (!fill()) {
        return false;
      }
    }
    return true;
  }

  /** The unread bytes and then the rest of the stream, for a decoder to take over. */
  public InputStream rest() {
    InputStream window = new ByteArrayInputStream(bytes, position, remaining());
    return new InputStream() {
      @Override
      public int read() throws IOException {
        return (window.available() > 0 || ended ? window : in).read();
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        return (window.available() > 0 || ended ? window : in).read(into, offset, length);
      }
    };
  }

  /** The unread bytes in the window, little-endian. */
  public ByteBuffer view() {
    return ByteBuffer.wrap(bytes, position, remaining()).slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The file and the offset of the next unread byte, for messages. */
  public String place() {
    return place(offset());
  }

  public String place(long offset) {
    return name + ": byte " + offset;
  }

  /** How many bytes of the stream came before the next unread one. */
  public long offset() {
    return dropped + position;
  }

  public String name() {
    return name;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int position() {
    return position;
  }

  public int limit() {
    return limit;
  }

  public int remaining() {
    return limit - position;
  }

  public boolean ended() {
    return ended;
  }

  public void skip(int count) {
    position += count;
  }
}
