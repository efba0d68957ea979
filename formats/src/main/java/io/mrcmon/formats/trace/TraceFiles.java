package io.mrcmon.formats.trace;

import io.mrcmon.formats.trace.layout.Layouts;
import io.mrcmon.formats.trace.parse.BinaryFormat;
import io.mrcmon.formats.trace.parse.TraceFormat;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of one trace: usually one, several for a layout with a file for each CPU, and none for
 * standard input.
 *
 * @param name what messages call it
 * @param volume the volume of the requests that name none
 */
record TraceFiles(String name, String volume, List<Path> files) {
  private static final List<String> COMPRESSED = List.of(".gz", ".bz2", ".xz", ".zst", ".zstd");
  private static final List<String> PAPERS =
      List.of("readme", "license", "disclaimer", "md5", "sha256");

  /** The traces that the arguments stand for: files, folders, globs, and {@code -}. */
  static List<TraceFiles> find(List<String> arguments, TraceListener listener) throws IOException {
    List<List<Path>> groups = new ArrayList<>();
    Map<String, List<Path>> byTrace = new HashMap<>();
    for (String argument : arguments) {
      if (argument.equals("-")) {
        groups.add(List.of());
        continue;
      }
      for (Path file : expand(argument, listener)) {
        String trace = traceOf(file);
        List<Path> group = trace == null ? null : byTrace.get(trace);
        if (group == null) {
          group = new ArrayList<>();
          groups.add(group);
          byTrace.put(trace, group);
        }
        group.add(file);
      }
    }
    return named(groups);
  }

  /** The bytes to read, or -1 for a stream. */
  long sizeBytes() throws IOException {
    long size = files.isEmpty() ? -1 : 0;
    for (Path file : files) {
      if (!Files.isRegularFile(file)) {
        return -1;
      }
      size += Files.size(file);
    }
    return size;
  }

  /** How many files of this trace lie beside it but were not asked for. */
  long filesLeftOut() throws IOException {
    String trace = files.isEmpty() ? null : traceOf(files.get(0));
    if (trace == null) {
      return 0;
    }
    try (Stream<Path> siblings = Files.list(files.get(0).toAbsolutePath().getParent())) {
      return siblings.filter(file -> trace.equals(traceOf(file))).count() - files.size();
    }
  }

  /** What a file's name shares with the other files of its trace; null if it is a whole trace. */
  static @Nullable String traceOf(String fileName) {
    for (TraceFormat format : Layouts.ALL) {
      String trace = format instanceof BinaryFormat binary ? binary.traceOf(fileName) : null;
      if (trace != null) {
        return trace;
      }
    }
    return null;
  }

  /** Whether a file is named like a readme, a licence or a list of checksums. */
  static boolean isPaper(String fileName) {
    String name = fileName.toLowerCase(Locale.ROOT);
    return name.endsWith(".md") || PAPERS.stream().anyMatch(name::startsWith);
  }

  private static @Nullable String traceOf(Path file) {
    String trace = traceOf(fileName(file));
    return trace == null
        ? null
        : file.toAbsolutePath().normalize().resolveSibling(trace).toString();
  }

  /**
   * Names each trace's volume after its file, without the extension. If two files share that name,
   * more of the path is used.
   */
  private static List<TraceFiles> named(List<List<Path>> groups) {
    Map<String, Set<Path>> owners = new HashMap<>();
    for (List<Path> group : groups) {
      for (String name : names(group)) {
        Set<Path> files = owners.getOrDefault(name, new HashSet<>());
        files.add(group.isEmpty() ? Path.of("-") : group.get(0).toAbsolutePath().normalize());
        owners.put(name, files);
      }
    }
    List<TraceFiles> traces = new ArrayList<>();
    for (List<Path> group : groups) {
      List<String> names = names(group);
      int choice = 0;
      while (choice + 1 < names.size()
          && owners.getOrDefault(names.get(choice), Set.of()).size() > 1) {
        choice++;
      }
      String name = group.isEmpty() ? "standard input" : group.get(0).toString();
      String more = group.size() > 1 ? " and " + (group.size() - 1) + " more" : "";
      traces.add(new TraceFiles(name + more, names.get(choice), group));
    }
    return traces;
  }

  private static List<String> names(List<Path> group) {
    if (group.isEmpty()) {
      return List.of("stdin");
    }
    String name = fileName(group.get(0));
    return List.of(stem(name), name, group.get(0).toString());
  }

  static String stem(String fileName) {
    String stem = fileName;
    for (String suffix : COMPRESSED) {
      if (stem.length() > suffix.length() && stem.toLowerCase(Locale.ROOT).endsWith(suffix)) {
        stem = stem.substring(0, stem.length() - suffix.length());
      }
    }
    int dot = stem.lastIndexOf('.');
    boolean extension =
        dot > 0 && dot + 1 < stem.length() && Character.isLetter(stem.charAt(dot + 1));
    return extension ? stem.substring(0, dot) : stem;
  }

  private static List<Path> expand(String argument, TraceListener listener) throws IOException {
    try {
      Path path = Path.of(argument);
      if (Files.isDirectory(path) && !argument.isEmpty()) {
        return inFolder(path, listener);
      }
      if (Files.exists(path) && !argument.isEmpty()) {
        return List.of(path);
      }
      if (!isGlob(argument)) {
        throw new NoSuchFileException(argument);
      }
      return matching(path, listener);
    } catch (InvalidPathException e) {
      throw new IOException(argument + ": not a path: " + e.getReason(), e);
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }

  private static List<Path> inFolder(Path folder, TraceListener listener) throws IOException {
    List<Path> traces = new ArrayList<>();
    for (Path file : walk(folder, Integer.MAX_VALUE)) {
      if (!Files.isRegularFile(file) || isHidden(folder.relativize(file))) {
        continue;
      }
      if (isPaper(fileName(file))) {
        listener.message(file + ": passed over, by its name");
      } else {
        traces.add(file);
      }
    }
    if (traces.isEmpty()) {
      throw new IOException(folder + ": the folder holds no trace");
    }
    return traces;
  }

  private static List<Path> matching(Path glob, TraceListener listener) throws IOException {
    Path base = glob;
    int depth = 0;
    while (isGlob(base.toString())) {
      base = base.getParent() == null ? Path.of("") : base.getParent();
      depth++;
    }
    PathMatcher matcher;
    try {
      matcher = FileSystems.getDefault().getPathMatcher("glob:" + glob);
    } catch (IllegalArgumentException e) {
      throw new NoSuchFileException(glob.toString());
    }
    List<Path> files = new ArrayList<>();
    boolean deep = glob.toString().contains("**");
    for (Path path : walk(base, deep ? Integer.MAX_VALUE : depth)) {
      if (matcher.matches(path) && !isHidden(base.relativize(path))) {
        files.addAll(
            !Files.isDirectory(path) ? List.of(path) : deep ? List.of() : inFolder(path, listener));
      }
    }
    if (files.isEmpty()) {
      throw new IOException(glob + ": no file matches");
    }
    return files;
  }

  /**
   * In the order of their names, with numbers by value: the parts of a trace must stay in order.
   */
  private static List<Path> walk(Path folder, int depth) throws IOException {
    Pattern number = Pattern.compile("\\d+");
    SortedMap<String, Path> sorted = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(folder, depth, FileVisitOption.FOLLOW_LINKS)) {
      paths.forEach(
          path -> {
            String padded =
                number
                    .matcher(path.toString())
                    .replaceAll(
                        digits ->
                            "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group());
            sorted.put(padded + "\0" + path, path);
          });
    }
    return List.copyOf(sorted.values());
  }

  private static boolean isHidden(Path relative) {
    return relative.toString().startsWith(".")
        || relative.toString().contains(File.separator + ".");
  }

  private static boolean isGlob(String text) {
    return text.chars().anyMatch(c -> "*?[{".indexOf(c) >= 0);
  }

  private static String fileName(Path file) {
    return String.valueOf(file.getFileName());
  }
}
