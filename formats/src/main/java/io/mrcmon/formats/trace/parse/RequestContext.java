package io.mrcmon.formats.trace.parse;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import org.jspecify.annotations.Nullable;

/** The program counter and file of the request being read. */
public final class RequestContext {
  private final Names names = Names.ofLabels();
  private long pc;
  private Names.@Nullable Name pcName;
  private Names.@Nullable Name file;

  public void clear() {
    pc = 0;
    pcName = null;
    file = null;
  }

  /** An address, in decimal or after {@code 0x}, stands for itself. Other text is hashed. */
  public void setPc(byte[] bytes, int from, int to) {
    boolean hex = to - from > 2 && bytes[from] == '0' && (bytes[from + 1] | 0x20) == 'x';
    pc = hex ? Numbers.hex(bytes, from + 2, to, Numbers.NOT_PLAIN) : Numbers.plain(bytes, from, to);
    if (from == to) {
      pc = 0;
    } else if (pc == Numbers.NOT_PLAIN) {
      pcName = names.get(bytes, from, to);
      pc = pcName.id();
    }
  }

  /**
   * A file's name is hashed even if it is a number. Its id is XORed into its block numbers, so
   * small ids would make different files' blocks collide.
   */
  public void setFile(byte[] bytes, int from, int to) {
    file = from == to ? null : names.get(bytes, from, to);
  }

  /** Adds a request in this context. */
  public void add(
      RequestSink sink, @Nullable String volume, long timeMicros, Op op, long offset, long length) {
    RequestBatch batch =
        sink.add(volume, timeMicros, op, offset, length, pc, file == null ? 0 : file.id());
    if (pcName != null) {
      pcName.label(batch);
    }
    if (file != null) {
      file.label(batch);
    }
  }
}
