package io.mrcmon.cli.history;

import io.mrcmon.cli.command.Command;
import io.mrcmon.cli.command.Invocation;
import io.mrcmon.cli.command.Usage;
import io.mrcmon.cli.output.CurveCsv;
import io.mrcmon.cli.output.Table;
import io.mrcmon.core.history.SliceCounts;
import io.mrcmon.core.models.counterstack.LruEstimate;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.HistoryKeys;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.config.OutputKeys;
import io.mrcmon.formats.message.Json;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code history mrc}: the LRU curve of a slice, and the size that a hit rate needs. */
final class MrcCommand implements Command {
  private record Row(long sizeBytes, long misses, double missRatio, double margin) {}

  /** The sizes are null where no cache reaches the hit rate. */
  private record NeededSize(
      double hitRate,
      @Nullable Long sizeBytes,
      @Nullable Long leastSizeBytes,
      @Nullable Long mostSizeBytes) {}

  private record Result(
      String volume,
      String policy,
      Object from,
      Object to,
      int blockSize,
      long references,
      long footprintBytes,
      List<Row> points,
      List<NeededSize> needs) {}

  @Override
  public Usage usage() {
    return SelectedSlice.usage(
        "mrc",
        "The LRU miss ratio curve of a past slice of time.",
        ModelKeys.SIZES,
        HistoryKeys.HIT_RATE);
  }

  @Override
  public void run(Invocation invocation) throws IOException, InterruptedException {
    Configuration config = invocation.config();
    List<SelectedSlice> selections =
        SelectedSlice.busy(invocation, SelectedSlice.of(invocation, config.get(HistoryKeys.JOIN)));
    OutputKeys.Output output = config.get(OutputKeys.OUTPUT);
    CurveCsv csv = output == OutputKeys.Output.CSV ? new CurveCsv(invocation.out()) : null;
    for (SelectedSlice selected : selections) {
      LruEstimate curve = selected.slice().curve();
      SliceCounts counts = selected.slice().counts();
      List<NeededSize> needs =
          config.get(HistoryKeys.HIT_RATE).stream()
              .map(rate -> need(rate, curve, selected.blockSize()))
              .toList();
      Set<Long> sizes = new TreeSet<>();
      Arrays.stream(selected.sizesBlocks(config, counts.uniqueBlocks())).forEach(sizes::add);
      for (NeededSize need : needs) {
        if (need.sizeBytes() != null) {
          sizes.add(need.sizeBytes() / selected.blockSize());
        } else if (csv != null) {
          LoadedHistories.warn(invocation, selected.name() + ": " + describe(need, curve));
        }
      }
      List<Row> rows =
          sizes.stream()
              .map(
                  size ->
                      new Row(
                          size * selected.blockSize(),
                          Math.round(curve.misses(size)),
                          curve.missRatio(size),
                          curve.margin(size)))
              .toList();
      if (csv != null) {
        rows.forEach(
            row ->
                csv.row(
                    selected.name(),
                    LruEstimate.POLICY,
                    row.sizeBytes(),
                    curve.references(),
                    (double) row.misses(),
                    row.margin()));
      } else if (output == OutputKeys.Output.JSON) {
        invocation
            .out()
            .println(
                Json.text(
                    new Result(
                        selected.name(),
                        LruEstimate.POLICY,
                        selected.place(counts.fromMicros()),
                        selected.place(counts.toMicros()),
                        selected.blockSize(),
                        counts.references(),
                        counts.uniqueBlocks() * selected.blockSize(),
                        rows,
                        needs)));
      } else {
        invocation.out().println(selected.heading(counts));
        printTable(rows, invocation.out());
        needs.forEach(need -> invocation.out().println("  " + describe(need, curve)));
        invocation.out().println();
      }
    }
  }

  private static NeededSize need(double hitRate, LruEstimate curve, int blockSize) {
    // The last factor keeps a rounding error from pushing the product above a whole number of hits.
    double hits = hitRate * (double) curve.references() * (1 - 1e-12);
    Function<OptionalLong, @Nullable Long> bytes =
        blocks -> blocks.isPresent() ? Long.valueOf(blocks.getAsLong() * blockSize) : null;
    return new NeededSize(
        hitRate,
        bytes.apply(curve.likely().sizeFor(hits)),
        bytes.apply(curve.nearest().sizeFor(hits)),
        bytes.apply(curve.farthest().sizeFor(hits)));
  }

  private static String describe(NeededSize need, LruEstimate curve) {
    if (need.sizeBytes() == null) {
      return "no cache reaches a hit rate of %s: first references hold it to %s"
          .formatted(
              need.hitRate(),
              Printable.decimal(curve.likely().total() / (double) curve.references(), 3));
    }
    String bounds =
        need.leastSizeBytes() == null || need.mostSizeBytes() == null
            ? ""
            : " (%s to %s)"
                .formatted(Sizes.format(need.leastSizeBytes()), Sizes.format(need.mostSizeBytes()));
    return "a hit rate of " + need.hitRate() + " needs " + Sizes.format(need.sizeBytes()) + bounds;
  }

  private static void printTable(List<Row> rows, PrintStream out) {
    Table table = new Table("size", "miss ratio", "margin", "misses");
    for (Row row : rows) {
      table.add(
          Sizes.format(row.sizeBytes()),
          Printable.decimal(row.missRatio(), 4),
          Printable.decimal(row.margin(), 4),
          Printable.count(row.misses()));
    }
    table.print(out);
  }
}
