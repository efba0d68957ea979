package io.mrcmon.core.models;

import io.mrcmon.core.models.pattern.PatternTracker;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;
import java.util.Map;

/** The report of the volume's access patterns. */
final class PatternModel implements Model {
  private final ModelOptions options;
  private final PatternTracker tracker;

  private PatternModel(ModelOptions options) {
    this.options = options;
    tracker = new PatternTracker(options.reuse().patterns(), options.blockSize());
  }

  static List<PatternModel> create(ModelContext context) {
    ModelOptions options = context.options();
    return options.reuse().reportsPatterns() ? List.of(new PatternModel(options)) : List.of();
  }

  @Override
  public String id() {
    return "patterns";
  }

  @Override
  public String title() {
    return "the access patterns";
  }

  @Override
  public int stateVersion() {
    return PatternTracker.VERSION;
  }

  @Override
  public Map<String, String> options() {
    Map<String, String> own = options.ofReferences(options.plan());
    own.putAll(options.reuse().ofClassifiers());
    return own;
  }

  @Override
  public void add(References run) {
    tracker.add(run, 0, run.size);
  }

  @Override
  public void report(ModelReport report) {
    report.patterns = tracker.report();
  }

  @Override
  public void endEpoch() {
    tracker.endEpoch();
  }

  @Override
  public void save(StateWriter out) {
    tracker.save(out);
  }

  @Override
  public void restore(StateReader in, int version) {
    tracker.restore(in);
  }
}
