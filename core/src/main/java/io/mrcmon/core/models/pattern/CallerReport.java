package io.mrcmon.core.models.pattern;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which program counters miss in the volume's cache, since its size or policy was last set.
 *
 * @param policy that of the simulated cache
 * @param standsInFor the volume's real cache, if it has one; LRU is then simulated in its place
 * @param heaviest by falling misses
 * @param rest all other references, those without a program counter included
 */
public record CallerReport(
    long sizeBytes, String policy, @Nullable String standsInFor, List<Caller> heaviest, Rest rest) {

  /**
   * One program counter.
   *
   * @param references counted exactly
   * @param misses estimated from a sample of the blocks
   * @param margin the 95% half-width of misses over references; 0 when exact
   */
  public record Caller(String name, long references, long misses, double margin) {}

  /** The references that no listed caller made, and their misses. */
  public record Rest(long references, long misses) {}

  /** The misses of the listed callers and of the rest. */
  public long totalMisses() {
    return rest.misses() + heaviest.stream().mapToLong(Caller::misses).sum();
  }
}
