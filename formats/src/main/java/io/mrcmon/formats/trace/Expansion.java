package io.mrcmon.formats.trace;

import io.mrcmon.formats.trace.parse.Limits;
import java.io.IOException;
import java.io.InputStream;

/** Keeps what one stored input unpacks to within the {@link Limits}. */
final class Expansion {
  /** An input that is past a limit, which ends the reading even with --skip-bad. */
  static final class LimitException extends IOException {
    LimitException(String message) {
      super(message);
    }
  }

  private final String name;
  private final long[] unpackedBytes = new long[Limits.LAYERS];
  private long storedBytes;
  private int members;

  Expansion(String name) {
    this.name = name;
  }

  /** Counts the bytes of the input as it is stored. */
  InputStream stored(InputStream in) {
    return new BlockInput() {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        storedBytes += Math.max(0, count);
        return count;
      }
    };
  }

  /** Counts what a layer unpacks, together with the other layers at its depth. */
  InputStream unpacked(InputStream in, int depth) throws LimitException {
    if (depth >= Limits.LAYERS) {
      throw refuse(
          "has archives and compressions nested deeper than the limit of " + Limits.LAYERS);
    }
    return new BlockInput() {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        unpackedBytes[depth] += Math.max(0, count);
        if (unpackedBytes[depth]
            > Math.max(Limits.UNPACKED_BYTES, Limits.EXPANSION * storedBytes)) {
          throw refuse("unpacks to more than the limit of " + Limits.EXPANSION + " times its size");
        }
        return count;
      }
    };
  }

  void addMember() throws LimitException {
    if (++members > Limits.MEMBERS) {
      throw refuse("has more members than the limit of " + Limits.MEMBERS);
    }
  }

  private LimitException refuse(String problem) {
    return new LimitException(name + ": " + problem + "; if it is a real trace, unpack it first");
  }
}
