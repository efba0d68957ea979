package io.mrcmon.benchmarks.speed;

import io.mrcmon.benchmarks.common.Flags;
import io.mrcmon.benchmarks.common.LoadedTrace;
import io.mrcmon.benchmarks.common.ProcessTimer;
import io.mrcmon.cli.output.Table;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/** Runs {@code mrcmon analyze} and other simulators as whole processes, and prints the ratios. */
public final class PeerBenchmark {
  private static final long SIZE_BLOCKS = 200_000;
  private static final int BLOCK_BYTES = 4096;

  /** Our name, libCacheSim's and Caffeine's. */
  private static final List<List<String>> POLICIES =
      List.of(
          List.of("lru", "lru", "linked.Lru"),
          List.of("arc", "arc", "adaptive.Arc"),
          List.of("2q", "twoq", "two-queue.TwoQueue"),
          List.of("lirs", "lirs", "irr.Lirs"));

  private final Flags flags;
  private final ProcessTimer processes;
  private final String trace;
  private final long references;
  private final Table table = new Table("work", "mrcmon, M/s", "peer", "peer, M/s", "ratio");

  private PeerBenchmark(Flags flags, Path folder, Path trace, long references) {
    this.flags = flags;
    processes = new ProcessTimer(folder, flags.number("runs", 1));
    this.trace = trace.toString();
    this.references = references;
  }

  /**
   * Arguments: {@code [--cachesim=PATH] [--mrc-profiler=PATH] [--references=N] [--runs=N] TRACE}.
   * The temporary folder needs 24 bytes for each reference.
   */
  public static void main(String[] args) throws IOException, InterruptedException {
    Flags flags = new Flags(args, "cachesim", "mrc-profiler", "references", "runs");
    LoadedTrace source = LoadedTrace.read(flags.arguments().get(0));
    long references = flags.number("references", 300_000_000);
    Path folder = Files.createTempDirectory("mrcmon-benchmark");
    try {
      Path trace = folder.resolve("trace.oracleGeneral.bin");
      LongTrace.write(source, references, trace);
      List<Long> sizes = source.sizesBlocks().stream().map(size -> size * LongTrace.COUNT).toList();
      new PeerBenchmark(flags, folder, trace, references).run(sizes);
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private void run(List<Long> sizes) throws IOException, InterruptedException {
    // The launcher may have to build first.
    processes.seconds(analyze("--help"));
    for (List<String> policy : POLICIES) {
      List<String> ours =
          analyze("--exact", "--policies=" + policy.get(0), sizes(List.of(SIZE_BLOCKS)));
      compare("exact " + policy.get(0), ours, "cachesim", cachesim(policy.get(1)));
      compare("exact " + policy.get(0), ours, "Caffeine", caffeine(policy.get(2)));
    }
    compare(
        "rate 0.01, arc, 20 sizes",
        analyze("--rate=0.01", "--policies=arc", sizes(sizes)),
        "MINISIM",
        profiler("ARC", "MINISIM", "2", sizes));
    compare(
        "rate 0.01, lru, 20 sizes",
        analyze("--rate=0.01", "--policies=lru", sizes(sizes)),
        "SHARDS",
        profiler("LRU", "SHARDS", "42", sizes));
    compare("every default", analyze(), "cachesim, lru", cachesim("lru"));
    compare("every default", analyze(), "Caffeine, lru", caffeine("linked.Lru"));
    System.out.println(
        Printable.count(references) + " references; the best run of each process, start included");
    table.print(System.out);
  }

  /** A peer that was not given has an empty command. */
  private void compare(String work, List<String> ours, String peer, List<String> theirs)
      throws IOException, InterruptedException {
    double ourRate = references / 1e6 / processes.seconds(ours);
    if (theirs.isEmpty()) {
      table.add(work, Printable.decimal(ourRate, 1), peer + " (not given)", "", "");
      return;
    }
    double theirRate = references / 1e6 / processes.seconds(theirs);
    table.add(
        work,
        Printable.decimal(ourRate, 1),
        peer,
        Printable.decimal(theirRate, 1),
        Printable.decimal(ourRate / theirRate, 2));
  }

  private List<String> analyze(String... options) {
    String mrcmon =
        Path.of(System.getProperty("mrcmon.root", "."), "mrcmon").toAbsolutePath().toString();
    return Stream.concat(
            Stream.of(mrcmon, "analyze", trace, "--block-size=" + BLOCK_BYTES), Stream.of(options))
        .toList();
  }

  private List<String> cachesim(String policy) {
    return peer("cachesim", policy, Long.toString(SIZE_BLOCKS), "--ignore-obj-size=1");
  }

  /** The last parameter is MINISIM's threads, or SHARDS's salt. */
  private List<String> profiler(String policy, String method, String last, List<Long> sizes) {
    return peer(
        "mrc-profiler",
        "--algo=" + policy,
        "--profiler=" + method,
        "--profiler-params=FIX_RATE,0.01," + last,
        // Without a unit, it would take the sizes for shares of the footprint.
        "--size=" + sizes.stream().map(size -> size + "B").collect(Collectors.joining(",")),
        "--ignore-obj-size");
  }

  private List<String> peer(String flag, String... options) {
    return flags
        .text(flag)
        .map(path -> Path.of(path).toAbsolutePath().toString())
        .map(
            path ->
                Stream.concat(Stream.of(path, trace, "oracleGeneral"), Stream.of(options)).toList())
        .orElse(List.of());
  }

  private List<String> caffeine(String policy) {
    return ProcessTimer.java(
        List.of(), CaffeinePeer.class, trace, policy, Long.toString(SIZE_BLOCKS));
  }

  private static String sizes(List<Long> blocks) {
    return "--sizes="
        + blocks.stream()
            .map(size -> Long.toString(size * BLOCK_BYTES))
            .collect(Collectors.joining(","));
  }
}
