package io.mrcmon.formats.trace;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.GZIPInputStream;

/**
 * Reads gzip data, and fails if it is incomplete. The JDK's stream stops silently at a later member
 * whose header is cut or damaged. So this checks that the input ends with the size field of the
 * last member that was read.
 */
final class WholeGzipInput extends GZIPInputStream {
  private final Tail tail;

  private WholeGzipInput(Tail tail) throws IOException {
    super(tail, 64 << 10);
    this.tail = tail;
  }

  static InputStream open(InputStream in) throws IOException {
    return new WholeGzipInput(new Tail(in));
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = super.read(into, offset, length);
    if (count < 0) {
      boolean cut = tail.ended;
      tail.transferTo(OutputStream.nullOutputStream());
      // Tapes and some archivers pad with zeros.
      if (tail.lastInt != (int) inf.getBytesWritten() && tail.lastInt != 0) {
        throw cut ? new EOFException() : new IOException("bytes after its end are not gzip");
      }
    }
    return count;
  }

  /** Remembers the last four bytes that pass, as a little-endian number. */
  private static final class Tail extends BlockInput {
    private final InputStream in;
    private int lastInt;
    private boolean ended;

    Tail(InputStream in) {
      this.in = in;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = in.read(into, offset, length);
      ended = count < 0;
      for (int i = Math.max(0, count - Integer.BYTES); i < count; i++) {
        lastInt = lastInt >>> Byte.SIZE | into[offset + i] << 24;
      }
      return count;
    }

    /** The JDK's stream looks for another member only if told that more may come. */
    @Override
    public int available() {
      return 1;
    }
  }
}
