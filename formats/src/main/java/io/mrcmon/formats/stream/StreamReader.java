package io.mrcmon.formats.stream;

import io.mrcmon.core.history.ColumnPacker;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.support.state.StateReader;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a stream file, or several that were concatenated. */
public final class StreamReader {
  private final PushbackInputStream in;
  private final String name;
  private final Consumer<Column> action;
  private final List<ColumnPacker> volumes = new ArrayList<>();
  private @Nullable Column last;

  /** Where the header or record being read begins. */
  private long offset;

  private StreamReader(InputStream in, String name, Consumer<Column> action) {
    this.in = new PushbackInputStream(new BufferedInputStream(in, 1 << 16));
    this.name = name;
    this.action = action;
  }

  /**
   * Hands over each column, and returns a warning if the stream was cut short.
   *
   * @param name what messages call the input
   * @throws IOException with the place, if the input is no stream or is damaged
   */
  public static Optional<String> read(InputStream in, String name, Consumer<Column> action)
      throws IOException {
    return new StreamReader(in, name, action).readAll();
  }

  /**
   * Whether a file starts with a stream's signature, or with as much of it as the file has room
   * for.
   */
  public static boolean beginsAsStream(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return fitsSignature(in.readNBytes(StreamFormat.SIGNATURE.length));
    }
  }

  private static boolean fitsSignature(byte[] start) {
    int length = Math.min(start.length, StreamFormat.SIGNATURE.length);
    return Arrays.equals(start, 0, length, StreamFormat.SIGNATURE, 0, length);
  }

  private Optional<String> readAll() throws IOException {
    try {
      do {
        readHeader();
        volumes.clear();
        for (boolean more = true; more; ) {
          more = readRecord();
        }
      } while (hasMore());
      return Optional.empty();
    } catch (EOFException e) {
      return Optional.of(name + ": cut short " + place() + "; the columns up to there are used");
    }
  }

  private boolean hasMore() throws IOException {
    int next = in.read();
    if (next >= 0) {
      in.unread(next);
    }
    return next >= 0;
  }

  private void readHeader() throws IOException {
    byte[] signature = in.readNBytes(StreamFormat.SIGNATURE.length);
    if (!fitsSignature(signature)) {
      throw offset == 0
          ? new IOException(
              name
                  + ": not a counter-stack stream (no signature at byte 0); 'mrcmon record' makes one from a trace")
          : damaged("something else follows the end of the stream");
    }
    int version = Byte.toUnsignedInt(bytes(1)[0]);
    if (version != StreamFormat.VERSION) {
      throw new IOException(
          "%s: byte %s gives stream version %s, but this release reads version %s"
              .formatted(name, offset + signature.length, version, StreamFormat.VERSION));
    }
    offset += signature.length + 1;
  }

  /** Reads a record, and tells whether another must follow. */
  private boolean readRecord() throws IOException {
    int frame = readInt();
    int length = frame & StreamFormat.MAX_BODY_BYTES;
    if (frame != StreamFormat.frame(length)) {
      throw damaged("a record's length fails its check");
    }
    byte[] bytes = bytes(length);
    if (readInt() != StreamFormat.checksum(bytes)) {
      throw damaged("a record fails its checksum");
    }
    Column column = null;
    int kind;
    try {
      StateReader body = new StateReader(bytes);
      kind = body.readByte();
      if (kind == StreamFormat.VOLUME) {
        volumes.add(new ColumnPacker(body.readString()));
      } else if (kind == StreamFormat.COLUMN) {
        column = volumes.get(body.readInt()).read(body).checked();
      } else if (kind != StreamFormat.END) {
        throw damaged("a record is of unknown kind " + kind);
      }
    } catch (IllegalArgumentException | IllegalStateException | IndexOutOfBoundsException e) {
      throw damaged("a record cannot be used: " + e.getMessage());
    }
    if (column != null) {
      last = column;
      action.accept(column);
    }
    offset += length + 2L * Integer.BYTES;
    return kind != StreamFormat.END;
  }

  private int readInt() throws IOException {
    return ByteBuffer.wrap(bytes(Integer.BYTES)).order(ByteOrder.LITTLE_ENDIAN).getInt();
  }

  private byte[] bytes(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return bytes;
  }

  private IOException damaged(String cause) {
    return new IOException(name + ": damaged " + place() + ": " + cause);
  }

  private String place() {
    return "at byte "
        + offset
        + (last == null
            ? ", before any column"
            : ", after column " + last.column() + " of " + last.volume());
  }
}
