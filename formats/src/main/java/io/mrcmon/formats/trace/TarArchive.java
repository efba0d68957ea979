package io.mrcmon.formats.trace;

import io.mrcmon.formats.trace.parse.ByteSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** The files in a tar archive, one after another, straight from its stream. */
final class TarArchive {
  private static final int BLOCK_BYTES = 512;

  /** The library holds a member's long name and attributes in memory. */
  private static final int HEADER_BYTES = 256 << 10;

  private final OpenFile file;
  private final Input input = new Input();

  private ByteSource source;
  private @Nullable TarArchiveInputStream tar;
  private boolean cutShort;

  TarArchive(OpenFile file) {
    this.file = file;
    source = file.source();
  }

  /**
   * Moves to the next member that is a file with content, and returns its path; null at the end.
   */
  @Nullable String next() throws IOException {
    while (true) {
      // The rest of a member is read and not skipped, so that the limits apply to its holes too.
      file.unpacked(content()).transferTo(OutputStream.nullOutputStream());
      if (cutShort || (tar == null && !open())) {
        return null;
      }
      TarArchiveEntry entry = nextEntry(Objects.requireNonNull(tar));
      if (entry == null) {
        cutShort = input.ended && input.headerBytes < 2 * BLOCK_BYTES;
        source = new ByteSource(source.name(), Objects.requireNonNull(input.in));
        tar = null;
      } else if (!entry.isDirectory() && entry.getRealSize() > 0) {
        return entry.getName();
      }
    }
  }

  /** The content of the current member. */
  InputStream content() {
    return new BlockInput() {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        return readMember(into, offset, length);
      }
    };
  }

  /** Whether the archive stopped before its end. */
  boolean isCutShort() {
    return cutShort;
  }

  /** Starts on an archive, which may follow another one's padding. False if there is no more. */
  private boolean open() throws IOException {
    while (source.need(1) && source.bytes()[source.position()] == 0) {
      source.skip(1);
    }
    if (source.remaining() == 0) {
      return false;
    }
    source.need(BLOCK_BYTES);
    if (!OpenFile.isTar(source)) {
      throw damaged("bytes after its end are not tar", null);
    }
    input.in = source.rest();
    tar = new TarArchiveInputStream(input, BLOCK_BYTES, StandardCharsets.UTF_8.name());
    return true;
  }

  private @Nullable TarArchiveEntry nextEntry(TarArchiveInputStream from) throws IOException {
    file.expansion().addMember();
    input.headerBytes = 0;
    input.inHeader = true;
    try {
      TarArchiveEntry entry = from.getNextEntry();
      if (entry != null && !entry.isCheckSumOK()) {
        throw new IOException("a header's checksum is wrong");
      }
      return entry;
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      fail(e);
      input.headerBytes = 0;
      return null;
    } finally {
      input.inHeader = false;
    }
  }

  private int readMember(byte[] into, int offset, int length) throws IOException {
    try {
      return cutShort || tar == null || tar.getCurrentEntry() == null
          ? -1
          : tar.read(into, offset, length);
    } catch (IOException e) {
      fail(e);
      return -1;
    }
  }

  /** Returns only if the cause is that the archive stops early. */
  private void fail(Exception cause) throws IOException {
    if (input.failure != null) {
      throw input.failure;
    }
    if (!input.ended) {
      throw damaged(String.valueOf(cause.getMessage()), cause);
    }
    cutShort = true;
  }

  private IOException damaged(String why, @Nullable Exception cause) {
    return new Compression.DamagedException(
        source.name() + ": the tar data is damaged (" + why + ")", cause);
  }

  /** What the library reads. It tells the stream's own failures from those of the archive. */
  private final class Input extends BlockInput {
    @Nullable InputStream in;
    @Nullable IOException failure;
    boolean ended;
    boolean inHeader;
    long headerBytes;

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        int count = Objects.requireNonNull(in).read(into, offset, length);
        ended = count < 0;
        headerBytes += inHeader ? Math.max(0, count) : 0;
        if (inHeader && headerBytes > HEADER_BYTES) {
          throw new Expansion.LimitException(
              source.name() + ": a tar header is longer than the limit of 256 KiB");
        }
        return count;
      } catch (IOException e) {
        failure = e;
        throw e;
      }
    }
  }
}
