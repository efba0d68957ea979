package io.mrcmon.cli.analyze;

import io.mrcmon.cli.command.Command;
import io.mrcmon.cli.command.CommandException;
import io.mrcmon.cli.command.Invocation;
import io.mrcmon.cli.command.Usage;
import io.mrcmon.cli.output.CurveCsv;
import io.mrcmon.cli.report.HtmlReport;
import io.mrcmon.cli.trace.TraceInput;
import io.mrcmon.core.advice.pool.Allocation;
import io.mrcmon.core.advice.pool.PoolAllocator;
import io.mrcmon.core.advice.pool.PoolMember;
import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.curves.PointSample;
import io.mrcmon.core.models.ModelOptions;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.real.spec.RealCache;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.requests.References;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.CounterStackKeys;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.config.OutputKeys;
import io.mrcmon.formats.config.RealCacheKeys;
import io.mrcmon.formats.config.TraceKeys;
import io.mrcmon.formats.config.VolumeKeys;
import io.mrcmon.formats.message.Json;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs the job's models over trace files, with no Kafka or Flink. */
public final class AnalyzeCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
        "analyze",
        "TRACE...",
        "Print the curves and advice for trace files.",
        ModelKeys.ALL,
        OutputKeys.ALL,
        VolumeKeys.ALL,
        TraceKeys.ALL,
        CounterStackKeys.ALL);
  }

  @Override
  public void run(Invocation invocation) throws IOException {
    Configuration config = withRealCaches(withEpochs(invocation.config()));
    Optional<Path> page = config.find(OutputKeys.HTML);
    HtmlReport report = page.isPresent() ? new HtmlReport() : null;
    ModelOptions options = ModelKeys.fileOptions(config, report != null);
    List<Analysis.Result> results =
        analyze(invocation, config, options, report == null ? column -> {} : report::column);
    List<Allocation> allocations = allocate(results, config, invocation.err());
    PrintStream out = invocation.out();
    switch (config.get(OutputKeys.OUTPUT)) {
      case CSV -> printCsv(results, out, invocation.err());
      case JSON -> {
        results.forEach(result -> out.println(Json.text(result.tuning())));
        allocations.forEach(allocation -> out.println(Json.text(allocation)));
      }
      case TABLE ->
          new Summary(out, !options.plan().followsFootprint()).print(results, allocations);
    }
    if (report != null) {
      results.forEach(result -> report.tuning(result.tuning()));
      allocations.forEach(report::allocation);
      report.write(page.orElseThrow(), invocation.arguments());
      invocation.err().println("Report: " + Printable.text(page.orElseThrow().toString()));
    }
  }

  /** The CSV covers the whole input and holds no advice, so it is spared the cost of epochs. */
  private static Configuration withEpochs(Configuration config) {
    if (config.get(OutputKeys.OUTPUT) != OutputKeys.Output.CSV || config.has(OutputKeys.HTML)) {
      return config;
    }
    return config
        .with(ModelKeys.EPOCH, Long.toString(Long.MAX_VALUE))
        .with(ModelKeys.EPOCH_TIME, "36500d");
  }

  /**
   * Someone who names a real cache cannot run the textbook policies, so those are left out unless
   * they are named too. And a size with one real cache alone is the size of that cache.
   */
  private static Configuration withRealCaches(Configuration config) {
    String own = config.get(VolumeKeys.CACHE_POLICY);
    if (config.has(ModelKeys.POLICIES)) {
      List<String> named = config.get(ModelKeys.POLICIES);
      boolean implied =
          !config.has(VolumeKeys.CACHE_POLICY)
              && named.size() == 1
              && RealCacheSpec.isNamedBy(named.get(0));
      return implied ? config.with(VolumeKeys.CACHE_POLICY, named.get(0)) : config;
    }
    if (!config.get(VolumeKeys.VOLUME_SETTINGS).isEmpty()) {
      return config;
    }
    if (RealCacheSpec.isNamedBy(own)) {
      return config.with(ModelKeys.POLICIES, own);
    }
    if (!config.get(RealCacheKeys.COMPARE) || config.has(VolumeKeys.CACHE_POLICY)) {
      return config;
    }
    List<String> defaults =
        Stream.of(RealCache.values())
            .map(RealCache::label)
            .filter(
                cache ->
                    config.get(ModelKeys.SIZES).stream()
                        .allMatch(RealCacheSpec.parse(cache)::allows))
            .toList();
    return defaults.isEmpty() ? config : config.with(ModelKeys.POLICIES, defaults, "--policies");
  }

  private static List<Analysis.Result> analyze(
      Invocation invocation, Configuration config, ModelOptions options, Consumer<Column> columns)
      throws IOException {
    Map<String, Analysis> volumes = new LinkedHashMap<>();
    Function<String, Analysis> start =
        volume -> new Analysis(volume, options, settings(config, volume), columns);
    References scratch = new References();
    TraceInput.read(
        invocation, batch -> volumes.computeIfAbsent(batch.volume(), start).accept(batch, scratch));
    List<Analysis.Result> results = new ArrayList<>();
    volumes.forEach(
        (volume, analysis) ->
            analysis
                .finish()
                .ifPresentOrElse(
                    results::add,
                    () -> warn(invocation.err(), volume + ": " + analysis.whyEmpty())));
    for (String named : config.get(VolumeKeys.VOLUME_SETTINGS).keySet()) {
      if (!volumes.containsKey(named)) {
        warn(invocation.err(), "--volume-settings: the input has no volume '" + named + "'");
      }
    }
    if (results.isEmpty() && volumes.values().stream().anyMatch(Analysis::hasReferences)) {
      throw new CommandException("--warm-up takes the whole input, so there is nothing to count");
    }
    if (results.isEmpty()) {
      String ops = options.readsOnly() ? "reads" : "reads or writes";
      throw new CommandException("the input has no " + ops + ", so there is nothing to model");
    }
    return results;
  }

  /** When a budget is given for one pool alone, every volume that names no pool is in it. */
  private static VolumeSettings settings(Configuration config, String volume) {
    Set<String> pools = config.get(VolumeKeys.POOL_BUDGETS).keySet();
    boolean implied = pools.size() == 1 && !config.has(VolumeKeys.POOL);
    return VolumeKeys.settingsOf(
        implied ? config.with(VolumeKeys.POOL, pools.iterator().next()) : config, volume);
  }

  private static List<Allocation> allocate(
      List<Analysis.Result> results, Configuration config, PrintStream err) {
    Map<String, List<PoolMember>> pools = new TreeMap<>();
    for (Analysis.Result result : results) {
      PoolMember.of(result.tuning())
          .ifPresent(m -> pools.computeIfAbsent(m.pool(), p -> new ArrayList<>()).add(m));
    }
    List<Allocation> allocations = new ArrayList<>();
    pools.forEach(
        (pool, members) ->
            PoolAllocator.budget(pool, config.get(VolumeKeys.POOL_BUDGETS), members)
                .ifPresentOrElse(
                    budget -> allocations.add(PoolAllocator.allocate(pool, budget, members)),
                    () ->
                        warn(
                            err,
                            "pool "
                                + pool
                                + " has no budget; give --pool-budget "
                                + pool
                                + "=SIZE")));
    return allocations;
  }

  private static void printCsv(List<Analysis.Result> results, PrintStream out, PrintStream err) {
    CurveCsv csv = new CurveCsv(out);
    for (Analysis.Result result : results) {
      String volume = result.tuning().volume();
      for (CurveSample curve : result.curves()) {
        curve.notes().forEach(note -> warn(err, volume + ", " + curve.policy() + ": " + note));
        for (PointSample point : curve.points()) {
          csv.row(
              volume,
              curve.policy(),
              point.sizeBytes(),
              curve.references(),
              point.misses(),
              point.margin());
        }
      }
    }
  }

  private static void warn(PrintStream err, String message) {
    err.println("note: " + Printable.text(message));
  }
}
