package io.mrcmon.core.models.volume;

import io.mrcmon.core.models.lease.Grouping;
import io.mrcmon.core.models.lease.LeaseSpec;
import io.mrcmon.core.models.pattern.PatternOptions;
import io.mrcmon.core.models.pattern.PatternPolicy;
import java.util.List;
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
    List<LeaseSpec> bounds) {}
