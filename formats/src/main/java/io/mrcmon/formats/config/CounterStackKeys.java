package io.mrcmon.formats.config;

import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.models.counterstack.CounterStackOptions.Fidelity;
import java.util.List;

/** Options of the counter stack. Each of the finer ones overrides its part of the preset. */
public final class CounterStackKeys {
  public static final Option<Fidelity> FIDELITY =
      Option.choice("fidelity", Fidelity.MEDIUM, "The counter stack's preset.");

  public static final Option<Long> COLUMN =
      Option.of(
          "column-references",
          "N",
          null,
          Parsers.longIn(1, 1L << 40),
          "End a counter-stack column after this many references (d). By default d follows the footprint.");

  public static final Option<Long> COLUMN_TIME =
      Option.of(
          "column-time",
          "DURATION",
          null,
          Parsers::positiveMicros,
          "Also end a column at each multiple of this in event time (s). By default the preset's.");

  public static final Option<Double> PRUNING =
      Option.of(
          "pruning",
          "SHARE",
          null,
          Parsers.doubleIn(0.001, 0.5),
          "Drop a counter within this share of its older neighbour (delta). By default the preset's.");

  public static final Option<Integer> REGISTERS =
      Option.of(
          "registers",
          "N",
          null,
          Parsers.intIn(CounterStackOptions.MIN_REGISTERS, CounterStackOptions.MAX_REGISTERS)
              .andThen(CounterStackOptions::checkRegisters),
          "The registers of each HyperLogLog counter, a power of two. By default the preset's.");

  public static final List<Option<?>> ALL =
      List.of(FIDELITY, COLUMN, COLUMN_TIME, PRUNING, REGISTERS);

  private CounterStackKeys() {}

  public static CounterStackOptions options(Configuration config) {
    CounterStackOptions preset = config.get(FIDELITY).options();
    return new CounterStackOptions(
        config.find(COLUMN).orElse(preset.columnReferences()),
        config.has(COLUMN) ? 0 : preset.columnsPerFootprint(),
        config.find(COLUMN_TIME).orElse(preset.columnMicros()),
        config.find(PRUNING).orElse(preset.pruning()),
        config.find(REGISTERS).orElse(preset.registers()));
  }
}
