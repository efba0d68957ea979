package io.mrcmon.benchmarks.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Times whole processes. */
public final class ProcessTimer {
  private final Path folder;
  private final long runs;
  private final Map<List<String>, Double> known = new HashMap<>();

  /** The processes run in {@code folder}, since some leave files behind. */
  public ProcessTimer(Path folder, long runs) {
    this.folder = folder;
    this.runs = runs;
  }

  /**
   * The best of the runs, in seconds. A command is measured only the first time it is asked for.
   */
  public double seconds(List<String> command) throws IOException, InterruptedException {
    Double seconds = known.get(command);
    if (seconds == null) {
      seconds = Double.MAX_VALUE;
      for (int run = 0; run < runs; run++) {
        seconds = Math.min(seconds, once(command));
      }
      known.put(command, seconds);
    }
    return seconds;
  }

  /** The command that runs a class of the benchmarks in a JVM of its own. */
  public static List<String> java(List<String> jvmOptions, Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return command;
  }

  private double once(List<String> command) throws IOException, InterruptedException {
    Path log = folder.resolve("output.txt");
    long start = System.nanoTime();
    int status =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    if (status != 0) {
      throw new IOException(
          command.get(0) + " ended with status " + status + ": " + Files.readString(log));
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
