package io.mrcmon.agent.device;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads and writes the small files of sysfs and tracefs. */
public final class KernelFiles {
  private static final int MAX_BYTES = 16 << 10;

  private KernelFiles() {}

  /** A file's text, without the spaces around it. */
  public static String read(Path file) throws IOException {
    // Files.readString starts with a read of one byte, and some of these files answer only once.
    byte[] bytes = new byte[MAX_BYTES];
    try (InputStream in = Files.newInputStream(file)) {
      int length = in.readNBytes(bytes, 0, bytes.length);
      return new String(bytes, 0, length, StandardCharsets.UTF_8).trim();
    }
  }

  /** Empty for a file that is missing or blank, or that the device's driver does not answer. */
  public static Optional<String> find(Path file) {
    try {
      return Optional.of(read(file)).filter(text -> !text.isEmpty());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  public static long number(Path file) throws IOException {
    String text = read(file);
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw new IOException(file + ": '" + text + "' is not a number", e);
    }
  }

  /** Writes to a file that exists. */
  public static void write(Path file, String text) throws IOException {
    try {
      Files.writeString(
          file, text + "\n", StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      throw new IOException(file + ": the kernel refused '" + text + "': " + e.getMessage(), e);
    }
  }

  /** The entries of a folder whose names match, by name. A missing folder has none. */
  public static List<Path> list(Path folder, String namePattern) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(e -> e.getFileName().toString().matches(namePattern)).sorted().toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  /** One line on a failure. Some of Java's messages give only the file's name. */
  public static String explain(Exception failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof NoSuchFileException) {
      return message + ": no such file";
    }
    return failure instanceof AccessDeniedException ? message + ": permission denied" : message;
  }
}
