package io.mrcmon.cli.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.Map;

/**
 * Where a release counted something in another way, a resumed job's lifetime count differs from an
 * undisturbed job's. That gap comes from before the savepoint, so no later message may change it.
 */
final class InheritedGaps {
  private final Map<String, Double> first = new HashMap<>();

  /** Takes the two jobs' ratios of a count, in each message in turn. */
  void check(String count, double resumedRatio, double undisturbedRatio, long references) {
    double gap = (resumedRatio - undisturbedRatio) * references;
    first.putIfAbsent(count, gap);
    assertThat(gap)
        .as("the gap in %s after %s references", count, references)
        .isCloseTo(first.get(count), within(0.5));
  }
}
