package io.mrcmon.cli.simulate;

import io.mrcmon.cli.command.Command;
import io.mrcmon.cli.command.Invocation;
import io.mrcmon.cli.command.Usage;
import io.mrcmon.cli.output.CurveCsv;
import io.mrcmon.cli.output.Table;
import io.mrcmon.cli.trace.TraceInput;
import io.mrcmon.core.advice.closedloop.ClosedLoop;
import io.mrcmon.core.advice.closedloop.ClosedLoopResult;
import io.mrcmon.core.curves.Smoother;
import io.mrcmon.core.models.ModelOptions;
import io.mrcmon.core.models.minisim.SizeGrid;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.trials.Tuner;
import io.mrcmon.core.models.trials.TunerReport;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.sampling.Footprint;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ConfigurationException;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.config.OutputKeys;
import io.mrcmon.formats.config.TraceKeys;
import io.mrcmon.formats.config.TuneKeys;
import io.mrcmon.formats.config.VolumeKeys;
import io.mrcmon.formats.event.PackedBatch;
import io.mrcmon.formats.message.Json;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.io.PrintStream;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs full-size caches that follow the advice, and reports what they really missed. */
public final class SimulateCommand implements Command {
  private static final int FEW_EPOCHS = 10;

  /** One line of JSON output. */
  record Row(
      String volume,
      String policy,
      long sizeBytes,
      long references,
      long misses,
      double missRatio,
      long untunedMisses,
      double untunedMissRatio,
      long bestStaticMisses,
      double bestStaticMissRatio,
      String bestStatic,
      int changes,
      long epochs) {

    Row(String volume, ClosedLoopResult outcome) {
      this(
          volume,
          outcome.policy(),
          outcome.sizeBytes(),
          outcome.references(),
          outcome.misses(),
          ratio(outcome.misses(), outcome),
          outcome.untunedMisses(),
          ratio(outcome.untunedMisses(), outcome),
          outcome.bestStaticMisses(),
          ratio(outcome.bestStaticMisses(), outcome),
          outcome.bestStatic(),
          outcome.changes(),
          outcome.epochs());
    }

    private static double ratio(long misses, ClosedLoopResult outcome) {
      return Smoother.rounded((double) misses / Math.max(1, outcome.references()));
    }
  }

  @Override
  public Usage usage() {
    return Usage.of(
        "simulate",
        "TRACE...",
        "Run full-size caches that follow the advice, and report what they really missed.",
        TuneKeys.ALL,
        ModelKeys.ALL,
        List.of(VolumeKeys.CACHE_SIZE, VolumeKeys.CACHE_POLICY, OutputKeys.OUTPUT),
        TraceKeys.ALL);
  }

  @Override
  public void run(Invocation invocation) throws IOException {
    Configuration config = invocation.config();
    List<PolicySpec> policies = startingPolicies(config);
    ModelOptions options = withUsualRivals(config);
    Map<String, List<byte[]>> traces = new LinkedHashMap<>();
    TraceInput.read(
        invocation,
        batch ->
            traces
                .computeIfAbsent(batch.volume(), name -> new ArrayList<>())
                .add(PackedBatch.encode(batch)));
    List<Row> rows = new ArrayList<>();
    traces.forEach(
        (volume, packed) -> {
          Iterable<RequestBatch> trace = unpacking(packed);
          ClosedLoop loop = new ClosedLoop(trace, options, config.get(TuneKeys.TUNE));
          long[] sizes = sizesBlocks(config, options, trace);
          for (PolicySpec policy : policies) {
            rows.addAll(
                Arrays.stream(sizes)
                    .parallel()
                    .mapToObj(size -> new Row(volume, loop.run(policy, size)))
                    .toList());
          }
        });
    if (config.get(TuneKeys.TUNE) != TunerReport.Scope.NONE) {
      rows.stream()
          .filter(row -> row.epochs() < FEW_EPOCHS)
          .map(SimulateCommand::tooFewEpochs)
          .distinct()
          .forEach(invocation.err()::println);
    }
    switch (config.get(OutputKeys.OUTPUT)) {
      case CSV -> printCsv(rows, invocation.out());
      case JSON -> rows.forEach(row -> invocation.out().println(Json.text(row)));
      case TABLE -> printTable(rows, invocation.out());
    }
  }

  private static String tooFewEpochs(Row row) {
    return "note: %s: epochs that ended, and so chances to follow the advice: %s; try --epoch %s"
        .formatted(
            Printable.text(row.volume()),
            row.epochs(),
            Math.max(1, row.references() / (5 * FEW_EPOCHS)));
  }

  private static List<PolicySpec> startingPolicies(Configuration config) {
    if (config.has(VolumeKeys.CACHE_POLICY)) {
      return List.of(PolicySpec.parse(config.get(VolumeKeys.CACHE_POLICY)));
    }
    for (String name : config.get(ModelKeys.POLICIES)) {
      if (!name.equals("all")
          && (!PolicySpec.isNamedBy(name) || PolicySpec.parse(name).isBound())) {
        throw new ConfigurationException("--policies: no cache can be tuned under " + name);
      }
    }
    return Tuner.rivals(ModelKeys.fileOptions(config, false).plan());
  }

  /** Adds the default policies to the chosen ones, so that the advice has others to switch to. */
  private static ModelOptions withUsualRivals(Configuration config) {
    List<String> policies = new ArrayList<>(config.get(ModelKeys.POLICIES));
    policies.addAll(Configuration.DEFAULTS.get(ModelKeys.POLICIES));
    ModelOptions options =
        ModelKeys.fileOptions(config.with(ModelKeys.POLICIES, policies, "--policies"), false);
    if (options.plans().size() > 1) {
      throw new ConfigurationException("--block-size: simulate takes one block size");
    }
    return options;
  }

  private static Iterable<RequestBatch> unpacking(List<byte[]> packed) {
    return new AbstractList<>() {
      @Override
      public RequestBatch get(int index) {
        return PackedBatch.decode(packed.get(index));
      }

      @Override
      public int size() {
        return packed.size();
      }
    };
  }

  private static long[] sizesBlocks(
      Configuration config, ModelOptions options, Iterable<RequestBatch> trace) {
    if (!options.plan().followsFootprint()) {
      return options.plan().sizesBlocks().stream().mapToLong(size -> size).toArray();
    }
    if (config.has(VolumeKeys.CACHE_SIZE)) {
      return new long[] {Math.max(1, config.get(VolumeKeys.CACHE_SIZE) / options.blockSize())};
    }
    Footprint footprint = new Footprint(false, options.plan().sampling().seed());
    Splitter splitter = options.splitter();
    References scratch = new References();
    trace.forEach(batch -> splitter.split(batch, scratch, run -> footprint.add(run, 0, run.size)));
    return SizeGrid.upTo(footprint.blocks());
  }

  private static void printCsv(List<Row> rows, PrintStream out) {
    CurveCsv csv = new CurveCsv(out);
    for (Row row : rows) {
      csv.row(
          row.volume(), row.policy(), row.sizeBytes(), row.references(), (double) row.misses(), 0);
    }
  }

  private static void printTable(List<Row> rows, PrintStream out) {
    Table table =
        new Table(
            "volume",
            "policy",
            "size",
            "untuned",
            "tuned",
            "gain",
            "changes",
            "best static",
            "which is");
    for (Row row : rows) {
      table.add(
          row.volume(),
          row.policy(),
          Sizes.format(row.sizeBytes()),
          Printable.decimal(row.untunedMissRatio(), 4),
          Printable.decimal(row.missRatio(), 4),
          Printable.decimal(row.untunedMissRatio() - row.missRatio(), 4),
          Integer.toString(row.changes()),
          Printable.decimal(row.bestStaticMissRatio(), 4),
          row.bestStatic());
    }
    out.println("Miss ratios of full-size caches. The best static choice is made in hindsight.");
    table.print(out);
  }
}
