package io.mrcmon.formats.config;

import io.mrcmon.core.models.pattern.PatternOptions;

/** Options of pattern classification. */
public final class PatternKeys {
  private static final int MAX = 1_000_000;

  public static final Option<Integer> PCC_PERIOD =
      count(
          "pcc-period",
          PatternOptions.DEFAULTS.samplingPeriod(),
          "PCC follows the block of every Nth reference of a program counter.");

  public static final Option<Integer> PCC_THRESHOLD =
      count(
          "pcc-threshold",
          PatternOptions.DEFAULTS.pccThreshold(),
          "How many blocks that are not used again make a program counter sequential.");

  public static final Option<Integer> UBM_THRESHOLD =
      count(
          "ubm-threshold",
          PatternOptions.DEFAULTS.ubmThreshold(),
          "How many consecutive blocks make a file sequential.");

  private PatternKeys() {}

  public static PatternOptions options(Configuration configuration) {
    return new PatternOptions(
        configuration.get(PCC_PERIOD),
        configuration.get(PCC_THRESHOLD),
        configuration.get(UBM_THRESHOLD));
  }

  private static Option<Integer> count(String key, int initial, String description) {
    return Option.of(key, "N", Integer.toString(initial), Parsers.intIn(1, MAX), description);
  }
}
