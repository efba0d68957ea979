package io.mrcmon.benchmarks.accuracy;

import io.mrcmon.benchmarks.accuracy.Accuracy.Omission;
import io.mrcmon.benchmarks.common.Flags;
import io.mrcmon.benchmarks.common.LoadedTrace;
import io.mrcmon.cli.output.Table;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.sampling.Sampler.Method;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Prints the mean absolute error by trace, policy and method. */
public final class AccuracyBenchmark {
  private static final String METHODS =
      "default,default+independent,default+uncorrected,0.01,0.01+independent+uncorrected";

  private AccuracyBenchmark() {}

  /**
   * Arguments: {@code [--policies=a,b] [--methods=a,b] TRACE[@BLOCK_SIZE]...}. A method is {@code
   * default} or a rate, then any of {@code +independent} and one of {@code +uncorrected} and {@code
   * +unhinted}.
   */
  public static void main(String[] args) throws IOException {
    Flags flags = new Flags(args, "policies", "methods");
    Map<String, Accuracy> methods = new LinkedHashMap<>();
    flags.list("methods", METHODS).forEach(name -> methods.put(name, method(name)));
    List<PolicySpec> policies =
        flags.list("policies", "lru,arc,lirs,2q").stream().map(PolicySpec::parse).toList();
    for (String argument : flags.arguments()) {
      LoadedTrace trace = LoadedTrace.read(argument);
      Map<String, double[]> exact = Accuracy.exact(trace, policies);
      methods.values().forEach(method -> method.add(trace, exact));
    }
    print(methods);
  }

  private static Accuracy method(String name) {
    List<String> parts = List.of(name.split("\\+", -1));
    double rate =
        parts.get(0).equals("default") ? Sampling.BY_SIZE : Double.parseDouble(parts.get(0));
    Method hash = parts.contains("independent") ? Method.INDEPENDENT : Method.STRATIFIED;
    Omission omission = parts.contains("unhinted") ? Omission.REPEAT_HINT : Omission.NONE;
    return new Accuracy(
        new Sampling(rate, hash, 0),
        parts.contains("uncorrected") ? Omission.CORRECTIONS : omission);
  }

  private static void print(Map<String, Accuracy> methods) {
    List<String> header = new ArrayList<>(List.of("trace", "policy"));
    header.addAll(methods.keySet());
    Table table = new Table(header);
    List<Accuracy.Cell> cells = methods.values().iterator().next().cells();
    for (int i = 0; i < cells.size(); i++) {
      List<String> row = new ArrayList<>(List.of(cells.get(i).trace(), cells.get(i).policy()));
      for (Accuracy method : methods.values()) {
        Accuracy.Cell cell = method.cells().get(i);
        row.add(String.format(Locale.ROOT, "%.4f (%+.4f)", cell.error(), cell.bias()));
      }
      table.add(row);
    }
    Map<String, ToDoubleFunction<Accuracy>> totals = new LinkedHashMap<>();
    totals.put("median", Accuracy::medianError);
    totals.put("worst", Accuracy::worstError);
    totals.put("within margin", Accuracy::coverage);
    totals.put("median margin", Accuracy::medianMargin);
    totals.put("median point error", Accuracy::medianPointError);
    totals.forEach(
        (name, total) -> {
          List<String> row = new ArrayList<>(List.of("all", name));
          methods.values().forEach(m -> row.add(Printable.decimal(total.applyAsDouble(m), 4)));
          table.add(row);
        });
    System.out.println("Mean absolute error (and bias) of the miss ratio: 20 sizes, 5 seeds");
    table.print(System.out);
  }
}
