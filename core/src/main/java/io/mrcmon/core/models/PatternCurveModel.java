package io.mrcmon.core.models;

import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.models.pattern.PatternPolicy;
import io.mrcmon.core.models.pattern.PatternSimulation;
import io.mrcmon.core.models.pattern.PatternTracker;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;
import java.util.Map;

/** The curve of a cache that is partitioned by access pattern: {@code pcc} or {@code ubm}. */
final class PatternCurveModel implements Model {
  private final ModelOptions options;
  private final PatternPolicy policy;
  private final PatternSimulation simulation;

  private PatternCurveModel(ModelOptions options, PatternPolicy policy) {
    this.options = options;
    this.policy = policy;
    simulation = new PatternSimulation(policy, options.reuse().patterns(), options.plan());
  }

  static List<PatternCurveModel> create(ModelContext context) {
    ModelOptions options = context.options();
    return options.reuse().policies().stream()
        .map(policy -> new PatternCurveModel(options, policy))
        .toList();
  }

  @Override
  public String id() {
    return "curve/" + policy.label();
  }

  @Override
  public String title() {
    return "the curve of " + policy.label();
  }

  @Override
  public int stateVersion() {
    return PatternTracker.VERSION;
  }

  @Override
  public Map<String, String> options() {
    SimulationPlan plan = options.plan();
    Map<String, String> own = options.ofMiniCaches(plan);
    own.putAll(options.reuse().ofClassifiers());
    own.put("sizes", plan.followsFootprint() ? "the grid" : plan.sizesBlocks() + " blocks");
    return own;
  }

  @Override
  public void add(References run) {
    simulation.add(run, 0, run.size);
  }

  @Override
  public void discard(Discard discard) {
    simulation.discard(discard);
  }

  @Override
  public void report(ModelReport report) {
    report.curves.addAll(simulation.sample(report.sizesBlocks));
  }

  @Override
  public void endEpoch() {
    simulation.endEpoch();
  }

  @Override
  public void save(StateWriter out) {
    simulation.save(out);
  }

  @Override
  public void restore(StateReader in, int version) {
    simulation.restore(in);
  }
}
