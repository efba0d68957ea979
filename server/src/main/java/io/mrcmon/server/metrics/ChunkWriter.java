package io.mrcmon.server.metrics;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/**
 * Buffers text as UTF-8 without locking. simpleclient writes labels a character at a time, and a
 * lock for each, as in the JDK's writers, doubles the cost of a large scrape.
 */
final class ChunkWriter extends Writer {
  private static final int CHUNK_CHARS = 1 << 16;

  private final StringBuilder chunk = new StringBuilder();
  private final OutputStream out;

  ChunkWriter(OutputStream out) {
    this.out = out;
  }

  @Override
  public void write(int character) throws IOException {
    chunk.append((char) character);
    // Only a line's end is sure not to split a surrogate pair.
    if (character == '\n' && chunk.length() >= CHUNK_CHARS) {
      flush();
    }
  }

  @Override
  public void write(String text) {
    chunk.append(text);
  }

  @Override
  public void write(char[] text, int offset, int length) {
    chunk.append(text, offset, length);
  }

  @Override
  public void flush() throws IOException {
    out.write(chunk.toString().getBytes(StandardCharsets.UTF_8));
    chunk.setLength(0);
  }

  @Override
  public void close() throws IOException {
    flush();
  }
}
