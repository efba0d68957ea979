package io.mrcmon.core.support.hash;

import java.nio.charset.StandardCharsets;
import net.openhft.hashing.LongHashFunction;

/** General hashing. Saved state depends on every value here, so none may ever change. */
public final class Hashes {
  private static final LongHashFunction XX = LongHashFunction.xx3();

  private Hashes() {}

  /** The id of a name, such as a file's or a text key's. Never 0, which means none. */
  public static long ofText(String text) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    return ofUtf8(utf8, 0, utf8.length);
  }

  /** Equals {@link #ofText} of the same text. */
  public static long ofUtf8(byte[] bytes, int offset, int length) {
    long hash = XX.hashBytes(bytes, offset, length);
    return hash == 0 ? 1 : hash;
  }

  /** A seed for one purpose, independent of those for other purposes. */
  public static long seed(long userSeed, String purpose) {
    return XX.hashLong(XX.hashLong(userSeed) ^ ofText(purpose));
  }

  /** The seed of the hashes that a run of references carries. */
  public static long sketchSeed(long userSeed) {
    return seed(userSeed, "sketch");
  }

  /** A uniform hash of a block, for sketches. */
  public static long ofBlock(long block, long seed) {
    return XX.hashLong(block ^ seed);
  }
}
