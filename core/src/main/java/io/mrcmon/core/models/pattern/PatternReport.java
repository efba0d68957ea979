package io.mrcmon.core.models.pattern;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A volume's access patterns.
 *
 * @param source what most recent references were classified by
 * @param mix of recent references
 * @param contexts the heaviest, by falling share
 */
public record PatternReport(Source source, Mix mix, Mix lifetimeMix, List<Context> contexts) {

  /** What references are classified by, best first. */
  public enum Source {
    PC,
    FILE,
    ADDRESS_RUN
  }

  /** Shares of the references, by the pattern that each was given when it was made. */
  public record Mix(double sequential, double looping, double other) {}

  /**
   * A program counter, a file or a run of addresses.
   *
   * @param periodReferences the volume's references between two passes; null unless looping
   * @param share of recent references
   */
  public record Context(
      Source kind,
      String name,
      AccessPattern pattern,
      @Nullable Long periodReferences,
      double share,
      AccessPattern.Treatment advice) {}
}
