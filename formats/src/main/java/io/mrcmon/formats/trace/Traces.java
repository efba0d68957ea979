package io.mrcmon.formats.trace;

import io.mrcmon.core.requests.RequestBatch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads traces into batches, in constant memory. */
public final class Traces {
  private final TraceOptions options;
  private final TraceListener listener;
  private final VolumeBatcher batcher;
  private final Set<String> volumes = new HashSet<>();
  private final RequestChecks checks;
  private @Nullable TraceReading current;
  private long bytesRead;
  private long totalBytes;

  Traces(TraceOptions options, TraceListener listener, Consumer<RequestBatch> consumer) {
    this.options = options;
    this.listener = listener;
    checks = new RequestChecks(listener);
    batcher =
        new VolumeBatcher(
            options,
            batch -> {
              checks.check(batch);
              consumer.accept(batch);
            });
  }

  /** Reads files or folders, and says nothing. */
  public static void read(List<Path> paths, TraceOptions options, Consumer<RequestBatch> consumer)
      throws IOException {
    List<String> arguments = paths.stream().map(Path::toString).toList();
    read(arguments, InputStream.nullInputStream(), options, new TraceListener() {}, consumer);
  }

  /**
   * Reads traces one after another. Each volume's requests keep their order. A batch is reused once
   * the consumer returns. After a failure, the consumer has had every request that came before it.
   *
   * @param arguments files, folders, globs, or {@code -} for {@code stdin}
   * @throws IOException with the place and the cause; also if there is no request at all
   */
  public static void read(
      List<String> arguments,
      InputStream stdin,
      TraceOptions options,
      TraceListener listener,
      Consumer<RequestBatch> consumer)
      throws IOException {
    new Traces(options, listener, consumer).readAll(TraceFiles.find(arguments, listener), stdin);
  }

  private void readAll(List<TraceFiles> traces, InputStream stdin) throws IOException {
    for (TraceFiles trace : traces) {
      long size = trace.sizeBytes();
      totalBytes = size < 0 || totalBytes < 0 ? -1 : totalBytes + size;
      volumes.add(trace.volume());
    }
    for (TraceFiles trace : traces) {
      long before = batcher.requests();
      boolean filled = open(trace, stdin);
      if (batcher.requests() == before) {
        String empty =
            trace.name() + ": the trace is empty" + (filled ? ": it holds no request" : "");
        if (traces.size() == 1) {
          throw new IOException(empty);
        }
        listener.message(empty);
      }
    }
    if (batcher.requests() == 0) {
      throw new IOException("every trace is empty");
    }
  }

  private boolean open(TraceFiles trace, InputStream stdin) throws IOException {
    List<OpenFile> files = new ArrayList<>();
    try {
      if (trace.files().isEmpty()) {
        files.add(new OpenFile(trace.name(), counted(stdin, false), this::tick));
      }
      for (Path path : trace.files()) {
        InputStream in = counted(Files.newInputStream(path), true);
        files.add(new OpenFile(path.toString(), in, Files.isRegularFile(path) ? null : this::tick));
      }
    } catch (IOException e) {
      close(files);
      throw e;
    }
    return readOne(trace, files);
  }

  /** Reads a trace or an archive, and closes its files. Returns whether they held anything. */
  boolean readOne(TraceFiles trace, List<OpenFile> files) throws IOException {
    try {
      for (OpenFile file : files) {
        file.unpack();
      }
      if (files.size() == 1 && OpenFile.isTar(files.get(0).source())) {
        readArchive(trace, files.get(0));
        return true;
      }
      checks.start(trace.name());
      current = new TraceReading(trace, options, batcher, listener);
      TraceSummary summary = current.read(files);
      batcher.flush();
      if (summary != null) {
        listener.finished(summary);
      }
      return summary != null;
    } catch (IOException e) {
      batcher.flush();
      throw e;
    } finally {
      current = null;
      close(files);
    }
  }

  private void readArchive(TraceFiles trace, OpenFile archive) throws IOException {
    // An archive makes no volume itself, so a member may have its name.
    volumes.remove(trace.volume());
    try {
      new ArchiveReading(archive, volumes, listener, this::readOne).read();
    } catch (Compression.DamagedException e) {
      if (!options.skipBad()) {
        throw e;
      }
      listener.message(e.getMessage() + "; the rest of the archive is left out");
    }
  }

  private void tick() throws IOException {
    if (current != null) {
      current.tick();
    }
    batcher.flush();
  }

  private static void close(List<OpenFile> files) throws IOException {
    for (OpenFile file : files) {
      file.close();
    }
  }

  private InputStream counted(InputStream in, boolean closes) {
    return new BlockInput() {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        bytesRead += Math.max(0, count);
        listener.progress(bytesRead, totalBytes);
        return count;
      }

      @Override
      public void close() throws IOException {
        if (closes) {
          in.close();
        }
      }
    };
  }
}
