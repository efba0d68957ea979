package io.mrcmon.agent.cache;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** Runs programs from the system's folders, since root should not follow a user's PATH. */
public final class InstalledPrograms implements Programs {
  private static final List<String> FOLDERS =
      List.of("usr/sbin", "sbin", "usr/local/sbin", "usr/bin", "bin");
  private static final int PATIENCE_SECONDS = 20;
  private static final int MAX_OUTPUT_BYTES = 1 << 20;

  private final Path root;

  /** Looks under the host's root first, and then under this process's own. */
  public InstalledPrograms(Path root) {
    this.root = root;
  }

  @Override
  public String run(String program, String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(locate(program).toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("LC_ALL", "C");
    Process process = builder.start();
    FutureTask<byte[]> output =
        new FutureTask<>(() -> process.getInputStream().readNBytes(MAX_OUTPUT_BYTES));
    Thread reader = new Thread(output, "mrcmon-" + program);
    reader.setDaemon(true);
    reader.start();
    try {
      String text =
          new String(output.get(PATIENCE_SECONDS, TimeUnit.SECONDS), StandardCharsets.UTF_8);
      if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) || process.exitValue() != 0) {
        throw new IOException(program + " failed: " + text.lines().findFirst().orElse(""));
      }
      return text;
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException(program + " did not answer", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException(program + " was interrupted");
    } finally {
      process.destroyForcibly();
    }
  }

  private Path locate(String program) throws IOException {
    return Stream.of(root, Path.of("/"))
        .flatMap(top -> FOLDERS.stream().map(folder -> top.resolve(folder).resolve(program)))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new IOException(program + " is not installed"));
  }
}
