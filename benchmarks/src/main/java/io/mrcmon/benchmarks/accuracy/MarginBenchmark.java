package io.mrcmon.benchmarks.accuracy;

import io.mrcmon.benchmarks.common.Flags;
import io.mrcmon.benchmarks.common.LoadedTrace;
import io.mrcmon.benchmarks.common.MarkdownTable;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Prints how often each margin holds the truth, and how wide it is beside the error. */
public final class MarginBenchmark {
  /** A window is this many epochs, so that it is shorter than the traces. */
  private static final int WINDOW_EPOCHS = 20;

  private MarginBenchmark() {}

  /**
   * Arguments: {@code [--policies=a,b] [--epochs=SECONDS,SECONDS] [--seeds=N]
   * TRACE[@BLOCK_SIZE]...}.
   */
  public static void main(String[] args) throws IOException {
    Flags flags = new Flags(args, "policies", "epochs", "seeds");
    MarkdownTable.header(
        "Trace", "Epoch", "Curves, ratio", "Points", "Covered", "Median margin", "Median error");
    for (String argument : flags.arguments()) {
      LoadedTrace trace = LoadedTrace.read(argument);
      for (String seconds : flags.list("epochs", "5,60")) {
        MarginCoverage coverage = new MarginCoverage();
        coverage.add(
            MarginCoverage.timed(trace.requests()),
            options(
                trace,
                flags.text("policies").orElse("lru,arc,lirs,2q,counter-stack"),
                Long.parseLong(seconds)),
            (int) flags.number("seeds", 2));
        coverage
            .tallies()
            .forEach(
                (name, tally) ->
                    MarkdownTable.row(
                        trace.name(),
                        seconds + "s",
                        name,
                        tally.points(),
                        tally.coverage(),
                        Printable.decimal(tally.medianMargin(), 4),
                        Printable.decimal(tally.medianError(), 4)));
      }
    }
  }

  /** Six sizes, from a thirty-second of the footprint to three quarters of it. */
  static Configuration options(LoadedTrace trace, String policies, long epochSeconds) {
    String sizes =
        LongStream.of(1, 2, 4, 8, 16, 24)
            .mapToObj(
                parts -> Long.toString(trace.footprintBlocks() * parts / 32 * trace.blockSize()))
            .collect(Collectors.joining(","));
    return Configuration.DEFAULTS
        .with(ModelKeys.BLOCK_SIZE, Integer.toString(trace.blockSize()))
        .with(ModelKeys.POLICIES, policies)
        .with(ModelKeys.SIZES, sizes)
        .with(ModelKeys.EPOCH_TIME, epochSeconds + "s")
        .with(ModelKeys.WINDOW, WINDOW_EPOCHS * epochSeconds + "s");
  }
}
