package io.mrcmon.formats.trace;

import io.mrcmon.formats.trace.parse.ByteSource;
import io.mrcmon.formats.trace.parse.Encodings;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One input, unpacked, with its first bytes in the window. */
final class OpenFile implements Closeable {
  private static final int SAMPLE_BYTES = 128 << 10;
  private static final int MAX_LAYERS = 3;
  private static final int MAGIC_BYTES = 4;

  /** How long to wait for more of a live input's first bytes before detecting its layout. */
  private static final long SAMPLE_NANOS = TimeUnit.MILLISECONDS.toNanos(400);

  private final List<String> layers = new ArrayList<>();
  private final List<Closeable> streams = new ArrayList<>();
  private final @Nullable LiveInput live;
  private ByteSource source;
  private long sampleDeadlineNanos;

  /**
   * Takes over a stream.
   *
   * @param tick for a stream that may fall silent, what to do meanwhile; null for a stored file
   */
  OpenFile(String name, InputStream in, @Nullable Runnable tick) {
    live = tick == null ? null : new LiveInput(in, tick);
    streams.add(in);
    if (live != null) {
      streams.add(live);
    }
    source = new ByteSource(name, live == null ? in : live);
  }

  /** Reads the first bytes, through any compression. */
  void unpack() throws IOException {
    source.need(1);
    sampleDeadlineNanos = System.nanoTime() + SAMPLE_NANOS;
    sample();
    while (layers.size() < MAX_LAYERS && source.remaining() >= MAGIC_BYTES) {
      Compression compression = Compression.of(source);
      if (compression == null) {
        return;
      }
      push(compression.label(), compression.unpack(source));
    }
  }

  /** Converts the rest of the input to UTF-8, if it is in another encoding. */
  void decodeText() throws IOException {
    Charset charset = encoding();
    if (!charset.equals(StandardCharsets.UTF_8)) {
      push(charset.name(), new Utf8Input(source.rest(), charset));
    }
  }

  /** Whether the first bytes are text: few of its characters are control codes. */
  boolean isText() {
    int length = Math.min(source.remaining(), 4096);
    String start = new String(source.bytes(), source.position(), length, encoding());
    // A tar header is mostly NULs, and so is the padding at the end of an archive.
    boolean tar = start.startsWith("ustar", 257);
    int end = start.length();
    while (end > 0 && start.charAt(end - 1) == 0 && start.indexOf('\n') >= 0) {
      end--;
    }
    int controls = 0;
    for (int i = 0; i < end; i++) {
      char c = start.charAt(i);
      controls += c < ' ' && "\t\n\r\f\u001a".indexOf(c) < 0 && !(tar && c == 0) ? 1 : 0;
    }
    return controls * 20 <= end;
  }

  boolean isLive() {
    return live != null;
  }

  ByteSource source() {
    return source;
  }

  /** The compressions and the encoding that were undone. */
  List<String> layers() {
    return layers;
  }

  @Override
  public void close() throws IOException {
    for (int i = streams.size() - 1; i >= 0; i--) {
      streams.get(i).close();
    }
  }

  private Charset encoding() {
    return Encodings.of(source.bytes(), source.position(), source.limit());
  }

  private void push(String layer, InputStream decoded) throws IOException {
    layers.add(layer);
    streams.add(decoded);
    source = new ByteSource(source.name(), decoded);
    source.need(1);
    sample();
  }

  private void sample() throws IOException {
    try {
      boolean more = true;
      while (more && source.remaining() < SAMPLE_BYTES) {
        more = (live == null || live.awaitData(sampleDeadlineNanos)) && source.fill();
      }
    } catch (Compression.DamagedException e) {
      // If some bytes came before the damage, they are used first. The next read then throws again.
      if (source.remaining() == 0) {
        throw e;
      }
    }
  }
}
