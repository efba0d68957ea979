package io.mrcmon.core.models;

import io.mrcmon.core.models.counterstack.CounterStack;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.requests.Horizon;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;
import java.util.Map;

/** The counter stack: the volume's columns, and a second estimate of LRU's curve. */
final class CounterStackModel implements Model {
  private final ModelOptions options;
  private final CounterStack stack;

  private CounterStackModel(ModelContext context, CounterStackOptions fidelity) {
    options = context.options();
    stack = new CounterStack(context.volume(), options.blockSize(), fidelity, context.columns());
  }

  static List<CounterStackModel> create(ModelContext context) {
    CounterStackOptions fidelity = context.options().counterStack();
    return fidelity == null ? List.of() : List.of(new CounterStackModel(context, fidelity));
  }

  @Override
  public String id() {
    return "counter-stack";
  }

  @Override
  public String title() {
    return "the counter stack";
  }

  @Override
  public int stateVersion() {
    return CounterStack.VERSION;
  }

  @Override
  public Map<String, String> options() {
    return options.ofReferences(options.plan());
  }

  @Override
  public void add(References run) {
    stack.add(run, 0, run.size);
  }

  @Override
  public Horizon columnHorizon(long nowMicros) {
    return stack.horizon(nowMicros);
  }

  @Override
  public void report(ModelReport report) {
    if (report.provisional) {
      report.openColumn = stack.openColumn().orElse(null);
    }
    // Stack distances know nothing of invalidation or of writes that always miss.
    if (options.plan().isPlain()) {
      report.curves.addAll(stack.sample(report.sizesBlocks));
    }
  }

  @Override
  public void endEpoch() {
    stack.endEpoch();
  }

  @Override
  public void save(StateWriter out) {
    stack.save(out);
  }

  @Override
  public void restore(StateReader in, int version) {
    stack.restore(in);
  }
}
