package io.mrcmon.benchmarks.input;

import com.sun.management.ThreadMXBean;
import io.mrcmon.cli.output.Table;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.event.PackedBatch;
import io.mrcmon.formats.event.RecordDecoder;
import io.mrcmon.formats.event.Rejection;
import io.mrcmon.formats.text.Printable;
import io.mrcmon.formats.trace.TraceOptions;
import io.mrcmon.formats.trace.Traces;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Prints the speed and the allocation of each way in, on one thread, for generated requests. The
 * speed is by that thread's CPU time, so that a busy machine disturbs it little.
 */
public final class InputBenchmark {
  private static final int REQUESTS = 1 << 20;
  private static final int VOLUMES = 100;
  private static final int PACKED_REQUESTS = 4096;
  private static final int ROUNDS = 8;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private interface Work {
    /** Returns the number of requests. */
    long run() throws IOException;
  }

  private final Table table =
      new Table("input", "million requests a second", "bytes allocated a request");
  private final long[] offsets =
      new SplittableRandom(1).longs(REQUESTS, 0, 1L << 28).map(block -> block * 4096).toArray();
  private long counted;

  private InputBenchmark() {}

  public static void main(String[] args) throws IOException {
    InputBenchmark benchmark = new InputBenchmark();
    benchmark.files();
    benchmark.records();
    benchmark.table.print(System.out);
  }

  private void files() throws IOException {
    ByteBuffer oracle = ByteBuffer.allocate(8 * REQUESTS * 24).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; oracle.hasRemaining(); i++) {
      oracle.putInt(i / 1000).putLong(offsets[i % REQUESTS]).putInt(4096).putLong(-1);
    }
    file("oracle-general", oracle.array());
    file("ids", lines(i -> offsets[i] / 4096 + "\n"));
    file(
        "msr",
        lines(i -> (128166372000000000L + i) + ",web,1,Read," + offsets[i] + ",8192,1200\n"));
    file(
        "blkparse",
        lines(
            i ->
                "  8,16   1 "
                    + i
                    + "   12.000011950  3645  Q   R "
                    + offsets[i] / 512
                    + " + 16 [java]\n"));
    file("jsonl", lines(i -> event(i) + "\n"));
  }

  private void file(String format, byte[] content) throws IOException {
    Path file = Files.write(Files.createTempFile("mrcmon-input", ".trace"), content);
    try {
      measure(
          format + " file",
          () -> {
            counted = 0;
            Traces.read(List.of(file), TraceOptions.DEFAULTS, batch -> counted += batch.size());
            return counted;
          });
    } finally {
      Files.delete(file);
    }
  }

  private void records() throws IOException {
    RequestBatch batch = new RequestBatch("db-1", PACKED_REQUESTS);
    for (int i = 0; i < PACKED_REQUESTS; i++) {
      batch.add(i, Op.ofCode(i % 2), offsets[i], 8192);
    }
    decode(
        "JSON event a record",
        IntStream.range(0, REQUESTS)
            .mapToObj(i -> event(i).getBytes(StandardCharsets.UTF_8))
            .toList());
    decode(
        "packed batches",
        Collections.nCopies(8 * REQUESTS / PACKED_REQUESTS, PackedBatch.encode(batch)));
    measure(
        "packing",
        () -> {
          int batches = 8 * REQUESTS / PACKED_REQUESTS;
          for (int i = 0; i < batches; i++) {
            counted += PackedBatch.encode(batch).length;
          }
          return (long) batches * PACKED_REQUESTS;
        });
  }

  private void decode(String name, List<byte[]> records) throws IOException {
    RecordDecoder decoder = new RecordDecoder(Configuration.DEFAULTS);
    RequestBatch batch = new RequestBatch("", PACKED_REQUESTS);
    RecordDecoder.Output output =
        new RecordDecoder.Output() {
          @Override
          public RequestBatch batchOf(String volume) {
            return batch;
          }

          @Override
          public void reject(Rejection rejection) {
            throw new IllegalStateException(rejection.message());
          }
        };
    measure(
        name,
        () -> {
          long requests = 0;
          for (byte[] record : records) {
            decoder.decode(null, record, 0, output);
            requests += batch.size();
            batch.clear();
          }
          return requests;
        });
  }

  /** Keeps the best of the rounds; the first ones are the compiler's. */
  private void measure(String name, Work work) throws IOException {
    double best = 0;
    double allocated = 0;
    for (int round = 0; round < ROUNDS; round++) {
      long bytes = THREADS.getCurrentThreadAllocatedBytes();
      long nanos = THREADS.getCurrentThreadCpuTime();
      double requests = (double) work.run();
      best = Math.max(best, requests * 1000 / (double) (THREADS.getCurrentThreadCpuTime() - nanos));
      allocated = (double) (THREADS.getCurrentThreadAllocatedBytes() - bytes) / requests;
    }
    table.add(name, Printable.decimal(best, 1), Printable.decimal(allocated, 1));
  }

  private String event(int i) {
    return "{\"volume\":\"db-"
        + i % VOLUMES
        + "\",\"time_us\":"
        + (1766188800000000L + i)
        + ",\"op\":\""
        + (i % 3 == 0 ? "write" : "read")
        + "\",\"offset\":"
        + offsets[i]
        + ",\"length\":8192}";
  }

  private static byte[] lines(IntFunction<String> line) {
    return IntStream.range(0, REQUESTS)
        .mapToObj(line)
        .collect(Collectors.joining())
        .getBytes(StandardCharsets.UTF_8);
  }
}
