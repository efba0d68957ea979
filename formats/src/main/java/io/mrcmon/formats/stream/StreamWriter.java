package io.mrcmon.formats.stream;

import io.mrcmon.core.history.ColumnPacker;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.support.state.StateWriter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Writes the columns of any number of volumes as a stream. The caller closes the output. */
public final class StreamWriter {
  private record VolumeEntry(int index, ColumnPacker packer) {}

  private final OutputStream out;
  private final Map<String, VolumeEntry> volumes = new HashMap<>();

  /** Writes the header. */
  public StreamWriter(OutputStream out) throws IOException {
    this.out = new BufferedOutputStream(out);
    this.out.write(StreamFormat.SIGNATURE);
    this.out.write(StreamFormat.VERSION);
  }

  public void write(Column column) throws IOException {
    VolumeEntry volume = volumes.get(column.volume());
    if (volume == null) {
      volume = new VolumeEntry(volumes.size(), new ColumnPacker(column.volume()));
      volumes.put(column.volume(), volume);
      writeRecord(StreamFormat.VOLUME, body -> body.writeString(column.volume()));
    }
    VolumeEntry known = volume;
    writeRecord(
        StreamFormat.COLUMN,
        body -> {
          body.writeInt(known.index());
          known.packer().write(column, body);
        });
  }

  public void flush() throws IOException {
    out.flush();
  }

  /** Marks the stream as whole. Without this, readers warn that it was cut short. */
  public void finish() throws IOException {
    writeRecord(StreamFormat.END, body -> {});
    flush();
  }

  private void writeRecord(int kind, Consumer<StateWriter> fill) throws IOException {
    StateWriter writer = new StateWriter();
    writer.writeByte(kind);
    fill.accept(writer);
    byte[] body = writer.toByteArray();
    if (body.length > StreamFormat.MAX_BODY_BYTES) {
      throw new IOException("a column of " + body.length + " bytes is over the limit of 16 MiB");
    }
    ByteBuffer framed =
        ByteBuffer.allocate(body.length + 2 * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    out.write(
        framed
            .putInt(StreamFormat.frame(body.length))
            .put(body)
            .putInt(StreamFormat.checksum(body))
            .array());
  }
}
