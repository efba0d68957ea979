package io.mrcmon.core.models.lease;

import io.mrcmon.core.lease.Seal;
import io.mrcmon.core.support.units.Sizes;
import java.util.List;
import java.util.Locale;

/**
 * A lease curve, written {@code vmin}, {@code osl} or {@code osl:by=file:cap=0.1}.
 *
 * @param label as it was written, in lower case
 * @param cap how far the cache may grow above its average size, as a share; infinite for no limit
 * @param alpha SEAL's accuracy; 0 for leases that end exactly on time
 */
public record LeaseSpec(
    String label, boolean vmin, Grouping grouping, long regionBytes, double cap, double alpha) {

  public static final List<String> NAMES = List.of("osl", "vmin");

  private static final long DEFAULT_REGION_BYTES = 64L << 20;
  private static final double MAX_CAP = 100;

  /** Whether the text names a lease curve, be its parameters good or bad. */
  public static boolean isNamedBy(String text) {
    return NAMES.contains(normal(text).split(":", -1)[0]);
  }

  /** Throws {@link IllegalArgumentException} with the cause. */
  public static LeaseSpec parse(String text) {
    String label = normal(text);
    String[] parts = label.split(":", -1);
    boolean vmin = parts[0].equals("vmin");
    if (!isNamedBy(label) || (vmin && parts.length > 1)) {
      throw refusal(label, vmin ? "vmin takes no parameters" : "it is not osl or vmin");
    }
    Grouping grouping = Grouping.BLOCK;
    long regionBytes = DEFAULT_REGION_BYTES;
    double cap = Double.POSITIVE_INFINITY;
    double alpha = 0;
    for (int i = 1; i < parts.length; i++) {
      String[] pair = parts[i].split("=", 2);
      switch (pair.length == 2 ? pair[0] : "") {
        case "by" -> grouping = grouping(label, pair[1]);
        case "region" -> {
          regionBytes = Sizes.parse(pair[1]);
          grouping = grouping == Grouping.BLOCK ? Grouping.REGION : grouping;
        }
        case "cap" -> cap = number(label, pair, 0, MAX_CAP);
        case "alpha" -> alpha = number(label, pair, Seal.MIN_ALPHA, 1);
        default -> throw refusal(label, "osl takes by=GROUP, region=SIZE, cap=N and alpha=N");
      }
    }
    if (Long.bitCount(regionBytes) != 1) {
      throw refusal(label, "region must be a power of two, such as 64MiB");
    }
    return new LeaseSpec(label, vmin, grouping, regionBytes, cap, alpha);
  }

  boolean capped() {
    return Double.isFinite(cap);
  }

  private static String normal(String text) {
    return text.toLowerCase(Locale.ROOT).replace(" ", "");
  }

  private static Grouping grouping(String label, String text) {
    for (Grouping grouping : Grouping.values()) {
      if (grouping.name().equalsIgnoreCase(text)) {
        return grouping;
      }
    }
    throw refusal(label, "by must be block, region, file or pc");
  }

  private static double number(String label, String[] pair, double min, double max) {
    if (pair[1].matches("\\d*\\.?\\d+")) {
      double value = Double.parseDouble(pair[1]);
      if (value >= min && value <= max) {
        return value;
      }
    }
    throw refusal(label, pair[0] + " must be a number from " + min + " to " + max);
  }

  private static IllegalArgumentException refusal(String label, String cause) {
    return new IllegalArgumentException("'" + label + "': " + cause);
  }
}
