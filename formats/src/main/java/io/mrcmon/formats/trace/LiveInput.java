package io.mrcmon.formats.trace;

import io.mrcmon.formats.trace.parse.Tick;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A pipe or a terminal, which may fall silent at any time. A thread of its own waits on it, so that
 * the reader can hand on what it has at regular ticks.
 */
final class LiveInput extends BlockInput {
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final int CHUNK_BYTES = 64 << 10;
  private static final int CHUNKS = 4;

  /** Some bytes, or the end if the count is negative. */
  private static final class Chunk {
    final byte[] bytes = new byte[CHUNK_BYTES];
    int count;
    int position;
    @Nullable IOException failure;
  }

  private final BlockingQueue<Chunk> full = new ArrayBlockingQueue<>(CHUNKS);
  private final BlockingQueue<Chunk> free = new ArrayBlockingQueue<>(CHUNKS);
  private final Tick tick;
  private final Thread pump;
  private @Nullable Chunk current;
  private long nextTickNanos = System.nanoTime() + TICK_NANOS;

  /** Starts to read {@code in}. The tick runs within {@link #read}, four times a second. */
  LiveInput(InputStream in, Tick tick) {
    this.tick = tick;
    for (int i = 0; i < CHUNKS; i++) {
      free.add(new Chunk());
    }
    pump = new Thread(() -> pump(in), "trace-pipe");
    pump.setDaemon(true);
    pump.start();
  }

  /** Waits until there is something to read, or until the deadline. Returns whether there is. */
  boolean awaitData(long deadlineNanos) throws IOException {
    try {
      if (current == null) {
        current = full.poll(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
      }
      return current != null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    do {
      if (System.nanoTime() - nextTickNanos >= 0) {
        tick.run();
        nextTickNanos = System.nanoTime() + TICK_NANOS;
      }
    } while (!awaitData(nextTickNanos));
    Chunk chunk = Objects.requireNonNull(current);
    if (chunk.failure != null) {
      throw chunk.failure;
    }
    if (chunk.count < 0) {
      return -1;
    }
    int count = Math.min(length, chunk.count - chunk.position);
    System.arraycopy(chunk.bytes, chunk.position, into, offset, count);
    chunk.position += count;
    if (chunk.position == chunk.count) {
      current = null;
      free.add(chunk);
    }
    return count;
  }

  @Override
  public void close() {
    pump.interrupt();
  }

  private void pump(InputStream in) {
    try {
      for (boolean more = true; more; ) {
        Chunk chunk = free.take();
        chunk.position = 0;
        try {
          chunk.count = in.read(chunk.bytes);
        } catch (IOException e) {
          chunk.failure = e;
        }
        more = chunk.count >= 0 && chunk.failure == null;
        full.add(chunk);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
