package io.mrcmon.formats.trace.strace;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Follows file positions through system calls. It ignores close, since the next call that returns
 * the same descriptor replaces the entry.
 */
final class FileCalls {
  /** Bytes read from a file or written to it. */
  record Transfer(Op op, String path, long offset, long length) {}

  /** The kernel's open file description, which duplicates and children share. */
  static final class FileDescription {
    private final String path;
    private long position;
    private boolean positionKnown;
    private boolean appends;

    private FileDescription(String path) {
      this.path = path;
    }
  }

  /** Stands for the offset of a call that uses, and advances, the descriptor's own position. */
  private static final long AT_POSITION = -1;

  /** Paths with no storage behind them. */
  private static final Pattern NOT_STORED =
      Pattern.compile(
          "[^/]|/(?:proc|sys)/|/memfd:"
              + "|/dev/(?:null|zero|full|u?random|tty|pts/|ptmx|console|kmsg|fuse|kvm|mapper/control)");

  /** What counts under /dev, unless -yy shows a device's kind. */
  private static final Pattern DISK =
      Pattern.compile(
          "/dev/(?:(?:[shv]d|xvd|dasd|emcpower|scini|fio)[a-z]|nvme|mmcblk|dm-|nbd|rbd"
              + "|(?:md|md_d|loop|zd|bcache|drbd|pmem|z?ram|nullb|ublkb|cas|sr|mtdblock)\\d"
              + "|(?:shm|mapper|disk|block|md|zvol|drbd|cciss|etherd|oracleasm)/)");

  /** How long each file is known to be, which is where an append goes. */
  private final Map<String, Long> lengths = new HashMap<>();

  private long guessedPositions;
  private @Nullable String unknownDevice;
  private boolean anyPath;
  private boolean anyWithoutPath;

  /** Applies a call to its process's descriptors, and returns the I/O that it did. */
  List<Transfer> apply(Call call, Map<Long, FileDescription> descriptors) {
    List<Transfer> done = new ArrayList<>(2);
    switch (call.name()) {
      case "read", "readv" -> transfer(Op.READ, call, 0, -1, descriptors, done);
      case "write", "writev" -> transfer(Op.WRITE, call, 0, -1, descriptors, done);
      case "pread", "pread64", "preadv", "preadv2" ->
          transfer(Op.READ, call, 0, 3, descriptors, done);
      case "pwrite", "pwrite64", "pwritev", "pwritev2" ->
          transfer(Op.WRITE, call, 0, 3, descriptors, done);
      case "sendfile", "sendfile64" -> {
        transfer(Op.READ, call, 1, 2, descriptors, done);
        transfer(Op.WRITE, call, 0, -1, descriptors, done);
      }
      case "copy_file_range", "splice" -> {
        transfer(Op.READ, call, 0, 1, descriptors, done);
        transfer(Op.WRITE, call, 2, 3, descriptors, done);
      }
      case "lseek", "_llseek" -> seek(call, descriptors);
      case "open", "openat", "openat2", "creat" -> open(call, descriptors);
      case "dup", "dup2", "dup3" -> duplicate(call, descriptors);
      case "fcntl", "fcntl64" -> control(call, descriptors);
      case "ftruncate", "ftruncate64" -> truncate(call, descriptors);
      default -> {}
    }
    return done;
  }

  boolean sawNoPaths() {
    return anyWithoutPath && !anyPath;
  }

  /** A path under /dev that was skipped although it may be a disk. */
  @Nullable String unknownDevice() {
    return unknownDevice;
  }

  long guessedPositions() {
    return guessedPositions;
  }

  /**
   * @param offsetArgument negative if the call has none
   */
  private void transfer(
      Op op,
      Call call,
      int descriptorArgument,
      int offsetArgument,
      Map<Long, FileDescription> descriptors,
      List<Transfer> done) {
    long length = call.result();
    FileDescription file =
        length > 0 ? fileOf(call.argument(descriptorArgument), descriptors) : null;
    if (file == null || !isStored(file.path, call.argument(descriptorArgument))) {
      return;
    }
    String given = offsetArgument < 0 ? "NULL" : call.argument(offsetArgument);
    long offset = given.equals("NULL") ? AT_POSITION : Call.number("offset", given);
    boolean moves = offset == AT_POSITION;
    if (op == Op.WRITE && appends(call, file)) {
      offset = lengths.getOrDefault(file.path, 0L);
    } else if (moves) {
      offset = file.position;
    }
    RequestSink.checkRange(op, offset, length);
    if (moves) {
      guessedPositions += file.positionKnown ? 0 : 1;
      file.positionKnown = true;
      file.position = offset + length;
    }
    lengths.merge(file.path, offset + length, Math::max);
    done.add(new Transfer(op, file.path, offset, length));
  }

  private boolean isStored(String path, String descriptor) {
    if (descriptor.endsWith(">>")) {
      return descriptor.contains("<block ");
    }
    if (NOT_STORED.matcher(path).lookingAt()) {
      return false;
    }
    boolean stored = !path.startsWith("/dev/") || DISK.matcher(path).lookingAt();
    unknownDevice = stored ? unknownDevice : path;
    return stored;
  }

  private static boolean appends(Call call, FileDescription file) {
    String flags =
        call.name().equals("pwritev2") && call.arguments().size() > 4 ? call.argument(4) : "";
    return flags.contains("RWF_APPEND") || (file.appends && !flags.contains("RWF_NOAPPEND"));
  }

  /** F_GETFL matters too: it shows whether a descriptor from before the capture appends. */
  private void control(Call call, Map<Long, FileDescription> descriptors) {
    String command = call.argument(1);
    if (command.startsWith("F_DUPFD")) {
      duplicate(call, descriptors);
    } else if ((command.equals("F_SETFL") || command.equals("F_GETFL")) && call.result() >= 0) {
      FileDescription file = fileOf(call.argument(0), descriptors);
      if (file != null) {
        file.appends =
            (command.equals("F_SETFL") ? call.argument(2) : call.returned()).contains("O_APPEND");
      }
    }
  }

  private void truncate(Call call, Map<Long, FileDescription> descriptors) {
    FileDescription file = call.result() == 0 ? fileOf(call.argument(0), descriptors) : null;
    if (file != null) {
      lengths.put(file.path, Call.number("length", call.argument(1)));
    }
  }

  private void seek(Call call, Map<Long, FileDescription> descriptors) {
    FileDescription file = call.result() >= 0 ? fileOf(call.argument(0), descriptors) : null;
    if (file != null) {
      boolean plain = call.name().equals("lseek");
      file.position = plain ? call.result() : Call.number("offset", call.argument(2));
      file.positionKnown = true;
      if (call.arguments().contains("SEEK_END") && call.argument(1).equals("0")) {
        lengths.put(file.path, file.position);
      }
    }
  }

  private void open(Call call, Map<Long, FileDescription> descriptors) {
    String path = call.result() >= 0 ? Call.pathIn(call.returned()) : null;
    if (path != null) {
      boolean creat = call.name().equals("creat");
      String flags = creat ? "O_TRUNC" : call.argument(call.name().equals("open") ? 1 : 2);
      FileDescription file = new FileDescription(path);
      file.positionKnown = true;
      file.appends = flags.contains("O_APPEND");
      descriptors.put(call.result(), file);
      if (flags.contains("O_TRUNC")) {
        lengths.remove(path);
      }
    }
  }

  private void duplicate(Call call, Map<Long, FileDescription> descriptors) {
    FileDescription file = call.result() >= 0 ? fileOf(call.argument(0), descriptors) : null;
    if (file != null) {
      descriptors.put(call.result(), file);
    }
  }

  /**
   * The file behind a descriptor. The path that strace prints overrides what is remembered, since
   * the descriptor may have come from a call that was not traced.
   */
  private @Nullable FileDescription fileOf(
      String descriptor, Map<Long, FileDescription> descriptors) {
    long number = Call.number("descriptor", descriptor);
    String path = Call.pathIn(descriptor);
    if (path == null) {
      anyWithoutPath = true;
      return null;
    }
    anyPath = true;
    FileDescription file = descriptors.get(number);
    if (file == null || !file.path.equals(path)) {
      file = new FileDescription(path);
      descriptors.put(number, file);
    }
    return file;
  }
}
