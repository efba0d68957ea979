package io.mrcmon.formats.config;

import io.mrcmon.core.models.lease.Grouping;
import java.util.stream.Stream;

/** Options of the leases that are learned from a stream. */
public final class LeaseKeys {
  public static final Option<Grouping> GROUPS =
      Option.of(
          "lease-groups",
          "pc|file|region",
          "pc",
          LeaseKeys::grouping,
          "Which references share a learned lease. Those without a pc are grouped by file, and"
              + " those without a file by address region.");

  private LeaseKeys() {}

  private static Grouping grouping(String text) {
    return Stream.of(Grouping.PC, Grouping.FILE, Grouping.REGION)
        .filter(grouping -> grouping.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("'" + text + "' is not one of pc, file, region"));
  }
}
