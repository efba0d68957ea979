package io.mrcmon.formats.trace;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.event.PackedBatch;
import io.mrcmon.formats.trace.layout.Layouts;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A bounded, seeded run of Jazzer over every parser. {@code -Dmrcmon.fuzzRuns=N} runs longer. */
class FuzzTest {
  private static final String SANITIZERS =
      Stream.of(
              "RegexInjection",
              "RegexRoadblocks",
              "FilePathTraversal",
              "ReflectiveCall",
              "Deserialization")
          .map(name -> "com.code_intelligence.jazzer.sanitizers." + name)
          .collect(Collectors.joining(File.pathSeparator));

  @TempDir Path folder;

  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void findsNothingButCleanErrors() throws Exception {
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    for (int i = 0; i < Layouts.ALL.size(); i++) {
      byte[] sample = SampleTraces.of(Layouts.ALL.get(i).name()).bytes();
      for (int choice : new int[] {i, i + Layouts.ALL.size(), FuzzTarget.DETECTED}) {
        seed(corpus, choice, sample);
      }
    }
    for (String compression : List.of("gzip", "bzip2", "xz", "zstd")) {
      seed(
          corpus,
          FuzzTarget.DETECTED,
          LayoutContractTest.compress(compression, SampleTraces.of("msr").bytes()));
    }
    seed(corpus, FuzzTarget.DETECTED, new TarBuilder().add("a", "1\n").bytes());
    RequestBatch batch = new RequestBatch("v", 1);
    batch.add(5, Op.WRITE, 4096, 512, 1, 2);
    batch.label(2, "file");
    seed(corpus, FuzzTarget.RECORD, PackedBatch.encode(batch));
    seed(corpus, FuzzTarget.RECORD, SampleTraces.of("jsonl").bytes());
    seed(
        corpus,
        FuzzTarget.YAML,
        "format: msr\ncolumns: [id, 'op']\nrename:\n  a: &x b\n  c: *x\n"
            .getBytes(StandardCharsets.UTF_8));
    Path log = folder.resolve("log");
    long runs = Long.getLong("mrcmon.fuzzRuns", 25_000);

    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1500m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + FuzzTarget.class.getName(),
                "--instrumentation_includes=io.mrcmon.formats.**",
                "--custom_hook_includes=io.mrcmon.formats.**",
                // Jazzer's sanitizers look for injections into what no parser calls, and slow every
                // regex.
                "--disabled_hooks=" + SANITIZERS,
                "-seed=" + Long.getLong("mrcmon.fuzzSeed", 1),
                "-runs=" + runs,
                "-max_len=1024",
                "-timeout=60",
                "-rss_limit_mb=3000",
                corpus.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();

    try {
      int status = jazzer.waitFor();
      String output = Files.readString(log, StandardCharsets.ISO_8859_1);
      assertThat(status).as(output.substring(Math.max(0, output.length() - 6000))).isZero();
      assertThat(output).contains("Done " + runs + " runs");
    } finally {
      jazzer.destroyForcibly();
    }
  }

  private static void seed(Path corpus, int choice, byte[] bytes) throws IOException {
    byte[] input = ByteBuffer.allocate(bytes.length + 1).put((byte) choice).put(bytes).array();
    Files.write(corpus.resolve(choice + "-" + Arrays.hashCode(bytes)), input);
  }
}
