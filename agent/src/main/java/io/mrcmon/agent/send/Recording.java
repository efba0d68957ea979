package io.mrcmon.agent.send;

import com.fasterxml.jackson.core.JsonGenerator;
import com.github.luben.zstd.ZstdOutputStream;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.event.PackedBatch;
import io.mrcmon.formats.message.Json;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.zip.GZIPOutputStream;

/**
 * Writes requests to a new file as JSON lines, compressed with zstd. A name that ends in {@code
 * .gz} gets gzip instead, and one that ends in {@code .jsonl} gets neither.
 */
public final class Recording implements Outlet {
  /** A recording must not be what fills a host's disk. */
  private static final long LEAST_FREE_BYTES = 64 << 20;

  private static final Duration FLUSH_EVERY = Duration.ofSeconds(1);

  private final Path file;
  private final OutputStream stream;

  /** Refuses a file that exists, since root could otherwise overwrite anything by a slip. */
  public Recording(Path file) throws IOException {
    this.file = file;
    try {
      stream = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
    } catch (FileAlreadyExistsException e) {
      throw new IOException(file + " exists; the agent records only to a new file", e);
    }
  }

  @Override
  public void carry(Backlog backlog) throws IOException, InterruptedException {
    try (stream;
        JsonGenerator json = Json.MAPPER.createGenerator(compressed())) {
      json.setRootValueSeparator(null);
      File place = file.toFile();
      long flushedNanos = System.nanoTime();
      for (Backlog.Parcel parcel = backlog.take(); parcel != null; parcel = backlog.take()) {
        write(PackedBatch.decode(parcel.packed()), json);
        parcel.settle(true);
        if (System.nanoTime() - flushedNanos > FLUSH_EVERY.toNanos()) {
          json.flush();
          flushedNanos = System.nanoTime();
          if (place.getTotalSpace() > 0 && place.getUsableSpace() < LEAST_FREE_BYTES) {
            throw new IOException("its file system has less than 64MiB left");
          }
        }
      }
    } catch (IOException e) {
      throw new IOException("the recording to " + file + " stopped early: " + e.getMessage(), e);
    }
  }

  private OutputStream compressed() throws IOException {
    String name = file.toString();
    if (name.endsWith(".jsonl")) {
      return stream;
    }
    // With a whole frame at each flush, a file that was cut off by a crash reads as a shorter one.
    return name.endsWith(".gz")
        ? new GZIPOutputStream(stream, 64 << 10, true)
        : new ZstdOutputStream(stream, 1).setCloseFrameOnFlush(true);
  }

  private static void write(RequestBatch batch, JsonGenerator json) throws IOException {
    for (int i = 0; i < batch.size(); i++) {
      json.writeStartObject();
      json.writeStringField("volume", batch.volume());
      json.writeNumberField("time_us", batch.timesMicros()[i]);
      json.writeStringField("op", nameOf(Op.ofCode(batch.ops()[i])));
      json.writeNumberField("offset", batch.offsets()[i]);
      json.writeNumberField("length", batch.lengths()[i]);
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static String nameOf(Op op) {
    return switch (op) {
      case READ -> "read";
      case WRITE -> "write";
      case DISCARD -> "discard";
      case FLUSH -> "flush";
    };
  }
}
