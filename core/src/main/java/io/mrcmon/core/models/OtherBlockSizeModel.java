package io.mrcmon.core.models;

import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.models.minisim.MiniSimulation;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.units.Sizes;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The policies' curves at one more block size. It splits the requests into blocks by itself. */
final class OtherBlockSizeModel implements Model {
  private final ModelOptions options;
  private final SimulationPlan plan;
  private final Splitter splitter;
  private final PolicyCurves curves;

  private OtherBlockSizeModel(ModelOptions options, SimulationPlan plan) {
    this.options = options;
    this.plan = plan;
    splitter = options.splitter(plan);
    curves = new PolicyCurves(plan);
  }

  static List<OtherBlockSizeModel> create(ModelContext context) {
    ModelOptions options = context.options();
    return options.plans().stream()
        .skip(1)
        .map(plan -> new OtherBlockSizeModel(options, plan))
        .toList();
  }

  @Override
  public String id() {
    return "policies/" + plan.blockSize();
  }

  @Override
  public String title() {
    return "the curves for blocks of " + plan.blockSize() + " bytes";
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
    return options.ofMiniCaches(plan);
  }

  @Override
  public void addRequests(RequestBatch batch, int from, int to, References run) {
    splitter.start(batch, from, to);
    Splitter.Stop stop;
    do {
      stop = splitter.fill(run, References.CAPACITY, Long.MAX_VALUE);
      curves.add(run);
      Discard discard = stop == Splitter.Stop.DISCARD ? splitter.discard() : null;
      if (discard != null) {
        curves.discard(discard);
      }
    } while (stop != Splitter.Stop.END);
  }

  @Override
  public void report(ModelReport report) {
    String size = Sizes.format(plan.blockSize()).replace(" ", "");
    String suffix = ":block=" + (Sizes.parse(size) == plan.blockSize() ? size : plan.blockSize());
    for (CurveSample curve : curves.sample()) {
      report.curves.add(curve.renamed(curve.policy() + suffix, CurveKind.OTHER_BLOCK_SIZE));
    }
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
