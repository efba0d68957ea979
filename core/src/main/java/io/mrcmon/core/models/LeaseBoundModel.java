package io.mrcmon.core.models;

import io.mrcmon.core.models.lease.LeaseBoundCurve;
import io.mrcmon.core.models.lease.LeaseSpec;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;
import java.util.Map;

/** The curve of {@code osl} or {@code vmin}, which is trained once, on a whole file. */
final class LeaseBoundModel implements Model {
  private final ModelOptions options;
  private final LeaseSpec spec;
  private final LeaseBoundCurve curve;

  private LeaseBoundModel(ModelOptions options, LeaseSpec spec) {
    this.options = options;
    this.spec = spec;
    curve = new LeaseBoundCurve(spec, options.blockSize());
  }

  static List<LeaseBoundModel> create(ModelContext context) {
    ModelOptions options = context.options();
    return options.reuse().bounds().stream()
        .map(spec -> new LeaseBoundModel(options, spec))
        .toList();
  }

  @Override
  public String id() {
    return "curve/" + spec.label();
  }

  @Override
  public String title() {
    return "the curve of " + spec.label();
  }

  @Override
  public Map<String, String> options() {
    return options.ofReferences(options.plan());
  }

  @Override
  public void add(References run) {
    curve.add(run, 0, run.size);
  }

  @Override
  public void report(ModelReport report) {}

  @Override
  public void reportWholeInput(ModelReport report) {
    report.curves.addAll(curve.sample(report.sizesBlocks));
  }

  @Override
  public void save(StateWriter out) {
    curve.save(out);
  }

  @Override
  public void restore(StateReader in, int version) {
    curve.restore(in);
  }
}
