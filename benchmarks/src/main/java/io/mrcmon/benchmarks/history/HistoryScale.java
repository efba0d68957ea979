package io.mrcmon.benchmarks.history;

import io.mrcmon.cli.output.Table;
import io.mrcmon.core.history.Timeline;
import io.mrcmon.core.history.VolumeHistory;
import io.mrcmon.core.history.Workload;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.counterstack.CounterStack;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.models.counterstack.LruEstimate;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.hash.Hashes;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.stream.StreamReader;
import io.mrcmon.formats.stream.StreamWriter;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/**
 * Times a join of 13 volumes with a column a minute, from the file to the answers, for one week and
 * for ten. Then measures the memory of one counter stack.
 */
public final class HistoryScale {
  private static final int VOLUMES = 13;
  private static final int WEEK_MINUTES = 7 * 24 * 60;
  private static final int MINUTE_REFERENCES = 500;
  private static final long MINUTE = 60_000_000;
  private static final References RUN = new References();

  private HistoryScale() {}

  public static void main(String[] args) throws IOException {
    Table table =
        new Table(
            "weeks",
            "columns",
            "file",
            "heap held",
            "read (s)",
            "curve (s)",
            "hourly counts (s)",
            "all (s)",
            "miss ratio");
    for (int weeks : new int[] {1, 10}) {
      Path file = Files.createTempFile("history", ".mrcs");
      try {
        write(file, weeks);
        table.add(query(file, weeks));
      } finally {
        Files.delete(file);
      }
    }
    table.print(System.out);
    System.out.println();
    Table stacks = new Table("footprint", "heap held", "saved");
    stacks.add(stackMemory(200, 5, 1000));
    stacks.add(stackMemory((1L << 30) / 16384, References.CAPACITY, 50));
    stacks.add(stackMemory((100L << 30) / 16384, References.CAPACITY, 10));
    stacks.print(System.out);
  }

  /** Skewed volumes of 20,000 to 3.4 million blocks, so that every band has reuses. */
  private static void write(Path file, int weeks) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      StreamWriter writer = new StreamWriter(out);
      for (int v = 1; v <= VOLUMES; v++) {
        List<Column> columns = new ArrayList<>();
        CounterStack model =
            new CounterStack("v" + v, 16384, CounterStackOptions.DEFAULTS, columns::add);
        SplittableRandom random = new SplittableRandom(v);
        double range = 20_000.0 * v * v;
        for (int minute = 0; minute < weeks * WEEK_MINUTES; minute++) {
          feed(
              model,
              minute,
              MINUTE_REFERENCES,
              () -> {
                double u = random.nextDouble();
                return (long) (range * u * u * u);
              });
          model.finishColumn();
          writer.write(columns.remove(0));
        }
      }
      writer.finish();
    }
  }

  private static void feed(CounterStack model, int minute, int references, LongSupplier blocks) {
    for (int i = 0; i < references; i++) {
      RUN.hashes[i] = Hashes.ofBlock(blocks.getAsLong(), 0);
      RUN.timesMicros[i] = minute * MINUTE + i * (MINUTE / references);
    }
    model.add(RUN, 0, references);
  }

  private static List<String> query(Path file, int weeks) throws IOException {
    long heapBefore = heapBytes();
    long start = System.nanoTime();
    Map<String, VolumeHistory> histories = new TreeMap<>();
    try (InputStream in = Files.newInputStream(file)) {
      StreamReader.read(
          in,
          file.toString(),
          column ->
              histories.computeIfAbsent(column.volume(), VolumeHistory::complete).add(column));
    }
    Workload joined =
        Workload.of(histories.values().stream().map(VolumeHistory::timeline).toList());
    long read = System.nanoTime();
    LruEstimate curve = joined.curve();
    long curved = System.nanoTime();
    joined.countsBy(60 * MINUTE);
    long counted = System.nanoTime();
    long held = heapBytes() - heapBefore;
    return List.of(
        Integer.toString(weeks),
        Printable.count(joined.timelines().stream().mapToLong(Timeline::columns).sum()),
        Sizes.format(Files.size(file)),
        Sizes.format(held),
        seconds(read - start),
        seconds(curved - read),
        seconds(counted - curved),
        seconds(counted - start),
        Printable.decimal(curve.missRatio(1 << 20), 4));
  }

  /** Each stack sees three references for each block of its range, at random. */
  private static List<String> stackMemory(long rangeBlocks, int minuteReferences, int copies) {
    long heapBefore = heapBytes();
    List<CounterStack> models = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    CounterStackOptions options = CounterStackOptions.DEFAULTS;
    for (int copy = 0; copy < copies; copy++) {
      CounterStack model = new CounterStack("v", 16384, options, column -> {});
      for (int minute = 0; minute < 3 * rangeBlocks / minuteReferences; minute++) {
        feed(model, minute, minuteReferences, () -> random.nextLong(rangeBlocks));
      }
      model.endEpoch();
      models.add(model);
    }
    long held = (heapBytes() - heapBefore) / copies;
    StateWriter saved = new StateWriter();
    models.get(0).save(saved);
    return List.of(
        Sizes.format(models.get(0).footprintBlocks() * 16384),
        Sizes.format(held),
        Sizes.format(saved.toByteArray().length));
  }

  private static long heapBytes() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static String seconds(long nanos) {
    return Printable.decimal((double) nanos / 1e9, 2);
  }
}
