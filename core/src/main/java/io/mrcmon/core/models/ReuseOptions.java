package io.mrcmon.core.models;

import io.mrcmon.core.models.lease.Grouping;
import io.mrcmon.core.models.lease.LeaseSpec;
import io.mrcmon.core.models.pattern.PatternOptions;
import io.mrcmon.core.models.pattern.PatternPolicy;
import io.mrcmon.core.models.pattern.PatternReport;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which models of leases and access patterns run.
 *
 * @param leaseGroups null to learn no leases
 * @param reportsPatterns whether samples carry a {@link PatternReport}
 * @param bounds curves that keep every reference, which only a file can afford
 */
public record ReuseOptions(
    @Nullable Grouping leaseGroups,
    boolean reportsPatterns,
    PatternOptions patterns,
    List<PatternPolicy> policies,
    List<LeaseSpec> bounds) {
  /**
   * What the classifiers' state depends on. Their thresholds only judge the counts, so they may
   * change.
   */
  Map<String, String> ofClassifiers() {
    return Map.of("pcc-period", Integer.toString(patterns.samplingPeriod()));
  }
}
