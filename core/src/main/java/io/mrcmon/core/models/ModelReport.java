package io.mrcmon.core.models;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.lease.LeaseReport;
import io.mrcmon.core.models.pattern.CallerReport;
import io.mrcmon.core.models.pattern.PatternReport;
import io.mrcmon.core.models.real.ComparedCaches;
import io.mrcmon.core.models.real.TrialResults;
import io.mrcmon.core.models.trials.TunerReport;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects what a volume's models report, for one {@link EpochSample}. */
final class ModelReport {
  /** Whether the epoch is still open. */
  final boolean provisional;

  final List<CurveSample> curves = new ArrayList<>();

  // The first model sets these two, so that the others can report at the same sizes.
  double footprintBlocks;
  long[] sizesBlocks = new long[0];

  @Nullable Column openColumn;
  @Nullable TunerReport trials;
  @Nullable TrialResults realCache;
  @Nullable ComparedCaches compared;
  @Nullable LeaseReport leases;
  @Nullable PatternReport patterns;
  @Nullable CallerReport callers;

  ModelReport(boolean provisional) {
    this.provisional = provisional;
  }
}
