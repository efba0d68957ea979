package io.mrcmon.cli.history;

import io.mrcmon.cli.command.CommandException;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.stream.StreamReader;
import io.mrcmon.formats.stream.StreamWriter;
import io.mrcmon.formats.text.Printable;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;

/**
 * A stream file being written. It grows under another name and takes its place only when whole, so
 * a failure leaves any earlier file as it was.
 */
final class StreamOutput implements Closeable {
  private final Path target;
  private final Path partial;
  private final OutputStream out;
  private final StreamWriter writer;
  private final Set<String> volumes = new HashSet<>();
  private long columns;

  StreamOutput(Path file) throws IOException {
    target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    if (Files.exists(target)
        && !(Files.isRegularFile(target) && StreamReader.beginsAsStream(target))) {
      throw new CommandException(
          "--out: " + file + " exists and is not a stream, so it is left alone");
    }
    if (!Files.isDirectory(Objects.requireNonNull(target.getParent()))) {
      throw new CommandException("--out: the folder " + target.getParent() + " does not exist");
    }
    partial = Path.of(target + "." + ProcessHandle.current().pid() + ".part");
    out = Files.newOutputStream(partial, StandardOpenOption.CREATE_NEW);
    writer = new StreamWriter(out);
  }

  void write(Column column) {
    try {
      writer.write(column);
    } catch (IOException e) {
      throw failed(e);
    }
    volumes.add(column.volume());
    columns++;
  }

  /** Makes what has been written readable, should the process be killed. */
  void flush() {
    try {
      writer.flush();
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /** Puts the file in place, and says what it holds. */
  String commit() throws IOException {
    if (columns == 0) {
      throw new CommandException("no reads or writes to record, so " + target + " was not written");
    }
    writer.finish();
    out.close();
    Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    return "%s columns of %s, %s"
        .formatted(
            Printable.count(columns),
            volumes.size() == 1 ? "1 volume" : Printable.count(volumes.size()) + " volumes",
            Sizes.format(Files.size(target)));
  }

  @Override
  public void close() throws IOException {
    out.close();
    Files.deleteIfExists(partial);
  }

  private CommandException failed(IOException e) {
    return new CommandException(partial + ": " + e.getMessage(), e);
  }
}
