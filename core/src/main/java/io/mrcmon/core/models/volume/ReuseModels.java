package io.mrcmon.core.models.volume;

import io.mrcmon.core.curves.CurveModel;
import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.lease.Grouping;
import io.mrcmon.core.models.lease.LeaseBoundModel;
import io.mrcmon.core.models.lease.LeaseLearner;
import io.mrcmon.core.models.lease.LeaseReport;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.models.pattern.PatternCurveModel;
import io.mrcmon.core.models.pattern.PatternReport;
import io.mrcmon.core.models.pattern.PatternTracker;
import io.mrcmon.core.models.volume.Sections.Section;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One volume's models of leases and access patterns. */
final class ReuseModels {
  private final ReuseOptions options;
  private final SimulationPlan plan;
  private final @Nullable LeaseLearner leases;
  private final @Nullable PatternTracker patterns;
  private final List<PatternCurveModel> policies;
  private final List<LeaseBoundModel> bounds;

  ReuseModels(ReuseOptions options, SimulationPlan plan) {
    this.options = options;
    this.plan = plan;
    int blockSize = plan.blockSize();
    Grouping grouping = options.leaseGroups();
    leases = grouping == null ? null : new LeaseLearner(grouping, blockSize);
    patterns = options.reportsPatterns() ? new PatternTracker(options.patterns(), blockSize) : null;
    policies =
        options.policies().stream()
            .map(policy -> new PatternCurveModel(policy, options.patterns(), plan))
            .toList();
    bounds = options.bounds().stream().map(spec -> new LeaseBoundModel(spec, blockSize)).toList();
  }

  void configure(VolumeSettings settings) {
    if (leases != null) {
      leases.aimAt(settings.sizeBytes());
    }
  }

  void add(References run) {
    if (leases != null) {
      leases.add(run, 0, run.size);
    }
    if (patterns != null) {
      patterns.add(run, 0, run.size);
    }
    for (int i = 0; i < policies.size(); i++) {
      policies.get(i).add(run, 0, run.size);
    }
    for (int i = 0; i < bounds.size(); i++) {
      bounds.get(i).add(run, 0, run.size);
    }
  }

  void discard(Discard discard) {
    policies.forEach(policy -> policy.discard(discard));
  }

  List<CurveSample> curves(long[] sizesBlocks) {
    return sample(policies, sizesBlocks);
  }

  List<CurveSample> bounds(long[] sizesBlocks) {
    return sample(bounds, sizesBlocks);
  }

  /** The leases for the next epoch. Unless they are provisional, they take effect. */
  @Nullable LeaseReport leases(boolean provisional) {
    if (leases == null) {
      return null;
    }
    return provisional ? leases.peek() : leases.endEpoch();
  }

  @Nullable PatternReport patterns() {
    return patterns == null ? null : patterns.report();
  }

  void endEpoch() {
    policies.forEach(PatternCurveModel::endEpoch);
    if (patterns != null) {
      patterns.endEpoch();
    }
  }

  /**
   * @param references the options that decide what a reference is
   * @param caches those that decide what a mini-cache sees and does
   */
  List<Section> sections(Map<String, String> references, Map<String, String> caches) {
    List<Section> sections = new ArrayList<>();
    if (leases != null) {
      Map<String, String> basis = new HashMap<>(references);
      basis.put("lease-groups", String.valueOf(options.leaseGroups()).toLowerCase(Locale.ROOT));
      sections.add(new Section("the leases", basis, leases::save, leases::restore));
    }
    if (patterns != null) {
      Map<String, String> basis = withClassifiers(references);
      sections.add(new Section("the access patterns", basis, patterns::save, patterns::restore));
    }
    for (int i = 0; i < policies.size(); i++) {
      Map<String, String> basis = withClassifiers(caches);
      basis.put("sizes", plan.followsFootprint() ? "the grid" : plan.sizesBlocks() + " blocks");
      sections.add(curveSection(options.policies().get(i).label(), basis, policies.get(i)));
    }
    for (int i = 0; i < bounds.size(); i++) {
      sections.add(curveSection(options.bounds().get(i).label(), references, bounds.get(i)));
    }
    return sections;
  }

  /** The thresholds are left out: they judge the counts, and do not change what a count means. */
  private Map<String, String> withClassifiers(Map<String, String> others) {
    Map<String, String> basis = new HashMap<>(others);
    basis.put("pcc-period", Integer.toString(options.patterns().samplingPeriod()));
    return basis;
  }

  private static Section curveSection(String label, Map<String, String> basis, CurveModel model) {
    return new Section("the curve of " + label, basis, model::save, model::restore);
  }

  private static List<CurveSample> sample(List<? extends CurveModel> models, long[] sizesBlocks) {
    return models.stream().flatMap(model -> model.sample(sizesBlocks).stream()).toList();
  }
}
