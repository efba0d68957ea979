package io.mrcmon.server.follow;

import com.github.luben.zstd.Zstd;
import io.mrcmon.core.advice.epoch.Tuning;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** A tuning message that has been found readable, held compressed until it is shown. */
final class PackedTuning implements Supplier<Tuning> {
  /** Zstandard is several times faster, but its native code cannot be unpacked on every host. */
  private static final boolean HAS_ZSTD = loadZstd();

  private static final int ZSTD_LEVEL = 1;

  private final byte[] packed;
  private final int length;
  private final boolean zstd;

  PackedTuning(byte[] json) throws IOException {
    this(json, HAS_ZSTD);
  }

  PackedTuning(byte[] json, boolean zstd) throws IOException {
    this.zstd = zstd;
    length = json.length;
    packed = zstd ? Zstd.compress(json, ZSTD_LEVEL) : deflate(json);
  }

  @Override
  public Tuning get() {
    try {
      return MessageReader.tuning(zstd ? Zstd.decompress(packed, length) : inflate(packed));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] deflate(byte[] bytes) throws IOException {
    ByteArrayOutputStream deflated = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(deflated)) {
      out.write(bytes);
    }
    return deflated.toByteArray();
  }

  private static byte[] inflate(byte[] bytes) throws IOException {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
      return in.readAllBytes();
    }
  }

  private static boolean loadZstd() {
    try {
      Zstd.compress(new byte[1], ZSTD_LEVEL);
      return true;
    } catch (LinkageError e) {
      return false;
    }
  }
}
