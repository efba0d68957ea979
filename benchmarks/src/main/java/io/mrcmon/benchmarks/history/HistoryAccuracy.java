package io.mrcmon.benchmarks.history;

import io.mrcmon.benchmarks.common.LoadedTrace;
import io.mrcmon.cli.output.Table;
import io.mrcmon.core.history.Timeline;
import io.mrcmon.core.history.VolumeHistory;
import io.mrcmon.core.history.Workload;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.counterstack.CounterStack;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.models.counterstack.CounterStackOptions.Fidelity;
import io.mrcmon.core.models.counterstack.LruEstimate;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.Parsers;
import io.mrcmon.formats.stream.StreamWriter;
import io.mrcmon.formats.text.Printable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Prints what each fidelity preset costs and gives on real traces. Takes the folder of traces. */
public final class HistoryAccuracy {
  private static final int SEEDS = 10;
  private static final long MINUTE = 60_000_000;

  /**
   * A slice of a join, in percent of its span.
   *
   * @param offsetsMinutes when each trace starts
   */
  record JoinedSlice(
      List<LoadedTrace> traces, List<Integer> offsetsMinutes, int fromPercent, int toPercent) {
    /** The estimate's mean absolute error, and the share of sizes that its margin covers. */
    double[] score(CounterStackOptions options, long seed) {
      List<Timeline> timelines = new ArrayList<>();
      for (int t = 0; t < traces.size(); t++) {
        timelines.add(timeline(traces.get(t), options, seed).shifted(shift(t)));
      }
      Workload whole = Workload.of(timelines);
      long percent = (whole.toMicros() - whole.fromMicros()) / 100 + 1;
      Workload slice =
          whole.slice(
              whole.fromMicros() + fromPercent * percent, whole.fromMicros() + toPercent * percent);
      ExactLru exact = new ExactLru(merged(slice.fromMicros(), slice.toMicros()));
      LruEstimate curve = slice.curve();
      return new double[] {exact.meanAbsoluteError(curve), exact.covered(curve)};
    }

    String name() {
      return traces.stream().map(trace -> trace.name()).collect(Collectors.joining("+"))
          + " "
          + offsetsMinutes
          + " "
          + fromPercent
          + "-"
          + toPercent
          + "%";
    }

    private long shift(int t) {
      return offsetsMinutes.get(t) * MINUTE - traces.get(t).timesMicros()[0];
    }

    private long[] merged(long fromMicros, long toMicros) {
      List<long[]> references = new ArrayList<>();
      for (int t = 0; t < traces.size(); t++) {
        long[] blocks = traces.get(t).blocks();
        long[] timesMicros = traces.get(t).timesMicros();
        long shift = shift(t);
        for (int i = 0; i < blocks.length; i++) {
          long time = timesMicros[i] + shift;
          if (time >= fromMicros && time < toMicros) {
            references.add(new long[] {time, blocks[i] * traces.size() + t});
          }
        }
      }
      return references.stream()
          .sorted(Comparator.comparingLong(r -> r[0]))
          .mapToLong(r -> r[1])
          .toArray();
    }
  }

  private HistoryAccuracy() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 1) {
      throw new IllegalArgumentException("usage: HistoryAccuracy FOLDER_OF_TRACES");
    }
    printWholeTraces(large(Path.of(args[0])));
    Table table =
        new Table("slice or join", "low", "covered", "medium", "covered", "high", "covered");
    for (int blockSize : new int[] {4096, 16384}) {
      for (JoinedSlice query : queries(Path.of(args[0]), blockSize)) {
        List<String> cells =
            new ArrayList<>(List.of(query.name() + " at " + Sizes.format(blockSize)));
        for (Fidelity fidelity : Fidelity.values()) {
          double[] score = query.score(fidelity.options(), 0);
          cells.addAll(List.of(Printable.decimal(score[0], 4), Printable.decimal(score[1], 2)));
        }
        table.add(cells);
      }
    }
    table.print(System.out);
  }

  static List<LoadedTrace> large(Path folder) throws IOException {
    List<LoadedTrace> traces = new ArrayList<>();
    for (String file :
        List.of(
            "cloudphysics/w106.u32le.xz",
            "cloudphysics/io.csv.gz",
            "arc/P3.lis.zst",
            "arc/P12.lis.zst")) {
      traces.add(LoadedTrace.read(folder.resolve(file), 4096));
    }
    traces.add(LoadedTrace.read(folder.resolve("arc/OLTP.lis.zst"), 512));
    return traces;
  }

  /**
   * Each timed trace whole, in halves and in its middle; then joins, whole and in their middles.
   */
  static List<JoinedSlice> queries(Path folder, int blockSize) throws IOException {
    LoadedTrace io = LoadedTrace.read(folder.resolve("cloudphysics/io.csv.gz"), blockSize);
    LoadedTrace hm = LoadedTrace.read(folder.resolve("msr/hm_1.part.csv"), blockSize);
    LoadedTrace rsrch = LoadedTrace.read(folder.resolve("msr/rsrch_1.csv"), blockSize);
    LoadedTrace wdev = LoadedTrace.read(folder.resolve("msr/wdev_1.csv"), blockSize);
    List<JoinedSlice> queries = new ArrayList<>();
    for (LoadedTrace trace : List.of(io, hm, rsrch, wdev)) {
      for (int[] percents : new int[][] {{0, 100}, {0, 50}, {50, 100}, {20, 80}}) {
        queries.add(new JoinedSlice(List.of(trace), List.of(0), percents[0], percents[1]));
      }
    }
    for (int[] percents : new int[][] {{0, 100}, {20, 80}}) {
      queries.add(new JoinedSlice(List.of(io, io), List.of(0, 0), percents[0], percents[1]));
      queries.add(new JoinedSlice(List.of(io, io), List.of(0, 17), percents[0], percents[1]));
      queries.add(new JoinedSlice(List.of(hm, hm), List.of(0, 90), percents[0], percents[1]));
      queries.add(
          new JoinedSlice(List.of(hm, rsrch, wdev), List.of(0, 0, 0), percents[0], percents[1]));
      queries.add(
          new JoinedSlice(
              List.of(io, hm, rsrch), List.of(3000, 2500, 0), percents[0], percents[1]));
    }
    return queries;
  }

  private static void printWholeTraces(List<LoadedTrace> traces) throws IOException {
    Table table =
        new Table(
            "trace",
            "fidelity",
            "error",
            "worst of " + SEEDS + " seeds",
            "covered",
            "columns",
            "counters",
            "state",
            "stream");
    for (LoadedTrace trace : traces) {
      ExactLru exact = new ExactLru(trace.blocks());
      for (Fidelity fidelity : Fidelity.values()) {
        List<Column> columns = new ArrayList<>();
        CounterStack model = model(trace, fidelity.options(), 0, columns::add);
        double worst =
            LongStream.range(0, SEEDS)
                .mapToDouble(
                    seed ->
                        exact.meanAbsoluteError(
                            model(trace, fidelity.options(), seed, column -> {}).estimate()))
                .max()
                .orElseThrow();
        StateWriter state = new StateWriter();
        model.save(state);
        table.add(
            trace.name(),
            Parsers.name(fidelity),
            Printable.decimal(exact.meanAbsoluteError(model.estimate()), 4),
            Printable.decimal(worst, 4),
            Printable.decimal(exact.covered(model.estimate()), 2),
            Printable.count(columns.size()),
            Printable.count(columns.get(columns.size() - 1).counts().length),
            Sizes.format(state.toByteArray().length),
            Sizes.format(streamBytes(columns)));
      }
    }
    table.print(System.out);
    System.out.println();
  }

  /** Runs a trace through a counter stack, to the end of its last column. */
  static CounterStack model(
      LoadedTrace trace, CounterStackOptions options, long seed, Consumer<Column> columns) {
    CounterStack model = new CounterStack(trace.name(), trace.blockSize(), options, columns);
    trace.forEachRun(seed, run -> model.add(run, 0, run.size));
    model.finishColumn();
    return model;
  }

  private static Timeline timeline(LoadedTrace trace, CounterStackOptions options, long seed) {
    VolumeHistory history = VolumeHistory.complete(trace.name());
    model(trace, options, seed, history::add);
    return history.timeline();
  }

  static long streamBytes(List<Column> columns) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    StreamWriter writer = new StreamWriter(bytes);
    for (Column column : columns) {
      writer.write(column);
    }
    writer.finish();
    return bytes.size();
  }
}
