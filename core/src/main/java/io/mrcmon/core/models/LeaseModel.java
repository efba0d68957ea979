package io.mrcmon.core.models;

import io.mrcmon.core.models.lease.Grouping;
import io.mrcmon.core.models.lease.LeaseLearner;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The leases that are learned each epoch. */
final class LeaseModel implements Model {
  private final ModelOptions options;
  private final Grouping grouping;
  private final LeaseLearner learner;

  private LeaseModel(ModelOptions options, Grouping grouping) {
    this.options = options;
    this.grouping = grouping;
    learner = new LeaseLearner(grouping, options.blockSize());
  }

  static List<LeaseModel> create(ModelContext context) {
    Grouping grouping = context.options().reuse().leaseGroups();
    return grouping == null ? List.of() : List.of(new LeaseModel(context.options(), grouping));
  }

  @Override
  public String id() {
    return "leases";
  }

  @Override
  public String title() {
    return "the leases";
  }

  @Override
  public Map<String, String> options() {
    Map<String, String> own = options.ofReferences(options.plan());
    own.put("lease-groups", grouping.name().toLowerCase(Locale.ROOT));
    return own;
  }

  @Override
  public void configure(VolumeSettings settings) {
    learner.aimAt(settings.sizeBytes());
  }

  @Override
  public void add(References run) {
    learner.add(run, 0, run.size);
  }

  @Override
  public void report(ModelReport report) {
    report.leases = learner.peek();
  }

  @Override
  public void reportAndEndEpoch(ModelReport report) {
    report.leases = learner.endEpoch();
  }

  @Override
  public void endEpoch() {
    learner.endEpoch();
  }

  @Override
  public void save(StateWriter out) {
    learner.save(out);
  }

  @Override
  public void restore(StateReader in, int version) {
    learner.restore(in);
  }
}
