package io.mrcmon.core.models;

import io.mrcmon.core.models.minisim.MiniSimulation;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The policies' curves at the volume's block size, and the volume's footprint. */
final class PolicyCurvesModel implements Model {
  private final ModelOptions options;
  private final PolicyCurves curves;

  private PolicyCurvesModel(ModelOptions options) {
    this.options = options;
    curves = new PolicyCurves(options.plan());
  }

  static List<PolicyCurvesModel> create(ModelContext context) {
    return List.of(new PolicyCurvesModel(context.options()));
  }

  @Override
  public String id() {
    return "policies";
  }

  @Override
  public String title() {
    return "the policies' curves";
  }

  @Override
  public int stateVersion() {
    return MiniSimulation.STATE_VERSION;
  }

  @Override
  public void configure(VolumeSettings settings) {
    curves.keepSizesNear(Objects.requireNonNullElse(settings.sizeBytes(), 0L));
  }

  @Override
  public Map<String, String> options() {
    return options.ofMiniCaches(options.plan());
  }

  @Override
  public void add(References run) {
    curves.add(run);
  }

  @Override
  public void discard(Discard discard) {
    curves.discard(discard);
  }

  @Override
  public void report(ModelReport report) {
    reportSizes(report);
    report.curves.addAll(curves.sample());
  }

  @Override
  public void reportWholeInput(ModelReport report) {
    reportSizes(report);
  }

  private void reportSizes(ModelReport report) {
    report.footprintBlocks = curves.footprintBlocks();
    report.sizesBlocks = curves.sizesBlocks();
  }

  @Override
  public void endEpoch() {
    curves.endEpoch();
  }

  @Override
  public void save(StateWriter out) {
    curves.save(out);
  }

  @Override
  public void restore(StateReader in, int version) {
    curves.restore(in, version);
  }
}
