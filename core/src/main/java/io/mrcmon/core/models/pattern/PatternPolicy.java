package io.mrcmon.core.models.pattern;

import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.core.models.policy.Cache;
import io.mrcmon.core.models.policy.CacheKind;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The pattern-partitioned cache under each of the paper's two classifiers. */
public enum PatternPolicy implements CacheKind {
  PCC,
  UBM;

  /** The policy that this text names, in any letter case. */
  public static Optional<PatternPolicy> named(String text) {
    return Arrays.stream(values()).filter(known -> known.name().equalsIgnoreCase(text)).findFirst();
  }

  @Override
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public CurveKind curveKind() {
    return CurveKind.PATTERN_POLICY;
  }

  /** The cache needs the tags of a {@link PatternSimulation}; without them it is LRU. */
  @Override
  public Cache create(int capacityBlocks, boolean exact) {
    return new PartitionedCache(capacityBlocks);
  }
}
