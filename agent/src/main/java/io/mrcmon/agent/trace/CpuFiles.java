package io.mrcmon.agent.trace;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A CPU's buffer, through its folder in {@code per_cpu}. */
final class CpuFiles implements CpuBuffer, Closeable {
  private final Path folder;
  private final FileChannel stats;
  private final ByteBuffer text = ByteBuffer.allocate(1024);

  /** Opened at the first event, since many of the CPUs that a kernel lists are absent. */
  private @Nullable FileChannel pages;

  CpuFiles(Path folder) throws IOException {
    this.folder = folder;
    stats = FileChannel.open(folder.resolve("stats"));
  }

  @Override
  public State state() throws IOException {
    int length = Math.max(0, stats.read(text.clear(), 0));
    String lines = "\n" + new String(text.array(), 0, length, StandardCharsets.US_ASCII);
    long lost =
        value(lines, "overrun") + value(lines, "commit overrun") + value(lines, "dropped events");
    return new State(value(lines, "entries"), lost, value(lines, "now ts"));
  }

  @Override
  public boolean read(ByteBuffer page) throws IOException {
    if (pages == null) {
      pages = FileChannel.open(folder.resolve("trace_pipe_raw"));
    }
    return pages.read(page) > 0;
  }

  @Override
  public void close() throws IOException {
    try (stats) {
      if (pages != null) {
        pages.close();
      }
    }
  }

  /** A time has six decimals, so without its point it is in microseconds. */
  private long value(String lines, String label) throws IOException {
    int start = lines.indexOf("\n" + label + ":");
    int end = lines.indexOf('\n', start + 1);
    try {
      if (start >= 0 && end > 0) {
        return Long.parseLong(
            lines.substring(start + label.length() + 2, end).strip().replace(".", ""));
      }
    } catch (NumberFormatException e) {
      throw new IOException(folder.resolve("stats") + ": " + label + " is not a number", e);
    }
    throw new IOException(folder.resolve("stats") + " does not give " + label);
  }
}
