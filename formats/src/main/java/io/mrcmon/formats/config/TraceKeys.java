package io.mrcmon.formats.config;

import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.trace.TraceOptions;
import io.mrcmon.formats.trace.layout.CsvFormat;
import io.mrcmon.formats.trace.layout.Layouts;
import io.mrcmon.formats.trace.parse.BlockLayerStage;
import io.mrcmon.formats.trace.parse.Names;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.TimeScale;
import io.mrcmon.formats.trace.parse.TraceFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Options for reading traces. */
public final class TraceKeys {
  private static final String AUTO = "auto";

  public static final Option<String> FORMAT =
      Option.of(
          "format",
          "NAME",
          AUTO,
          TraceKeys::formatName,
          "The layout of the traces, detected from their content by default: "
              + String.join(", ", Layouts.names())
              + ". For the job, the layout of text on the input topic that is not JSON.");

  public static final Option<List<String>> COLUMNS =
      Option.list(
          "columns",
          "NAME,...",
          "",
          CsvFormat::checkColumn,
          "The columns of a csv trace: in order, as in time,op,-,offset,length, or by header or"
              + " number, as in offset=LBA,length=5.");

  public static final Option<TimeScale> TIME_UNIT =
      Option.of(
          "time-unit",
          String.join("|", Parsers.names(TimeScale.class)),
          null,
          Parsers.choice(TimeScale.class),
          "The unit of the times in a table of text, in place of the layout's own.");

  public static final Option<Long> OFFSET_UNIT =
      Option.of(
          "offset-unit",
          "UNIT",
          null,
          TraceKeys::unitBytes,
          "The unit of the offsets in a table of text: bytes, sectors, or a size such as 4KiB.");

  public static final Option<Long> LENGTH_UNIT =
      Option.of(
          "length-unit",
          "UNIT",
          null,
          TraceKeys::unitBytes,
          "The unit of the lengths in a table of text: bytes, sectors, or a size such as 4KiB.");

  public static final Option<String> READ_CODE =
      Option.of(
          "read-code",
          "TEXT",
          null,
          text -> text.toLowerCase(Locale.ROOT),
          "What the op column holds for a read, such as 0, or 1,2,5 for several codes. Anything else is then a write.");

  public static final Option<BlockLayerStage> ACTION =
      Option.of(
          "action",
          "q|d|c",
          null,
          Parsers.choice(BlockLayerStage.class),
          "The stage at which blkparse, blktrace and ftrace I/O is counted: queued, dispatched or completed."
              + " By default the first of these that a file has, and q on the input topic.");

  public static final Option<Boolean> SKIP_BAD =
      Option.flag("skip-bad", "Name and count the bad lines of a trace, and carry on.");

  public static final Option<Map<String, String>> RENAME =
      Option.map(
          "rename",
          "OLD=NEW",
          text -> Names.checkVolume(text.strip()),
          "Rename a volume of the traces, or of text on the input topic. *=all joins every other volume, and *=web-* prefixes them.");

  public static final Option<Integer> MAX_TRACE_VOLUMES =
      Option.of(
          "max-trace-volumes",
          "N",
          "100000",
          Parsers.intIn(1, 100_000_000),
          "Refuse traces that name more volumes than this.");

  /** The options that say how lines are read, in files and on the input topic alike. */
  public static final List<Option<?>> LINES =
      List.of(FORMAT, COLUMNS, TIME_UNIT, OFFSET_UNIT, LENGTH_UNIT, READ_CODE, ACTION);

  public static final List<Option<?>> ALL =
      List.of(
          FORMAT,
          COLUMNS,
          TIME_UNIT,
          OFFSET_UNIT,
          LENGTH_UNIT,
          READ_CODE,
          ACTION,
          SKIP_BAD,
          RENAME,
          MAX_TRACE_VOLUMES);

  private TraceKeys() {}

  /** The layout that the options name or imply, or null if it is to be detected. */
  public static @Nullable TraceFormat format(Configuration config) {
    String name = config.get(FORMAT);
    if (!config.get(COLUMNS).isEmpty()) {
      if (!name.equals(AUTO) && !name.equals("csv")) {
        throw new ConfigurationException("--columns is for --format csv, not " + name);
      }
      try {
        CsvFormat.checkColumns(config.get(COLUMNS));
      } catch (IllegalArgumentException e) {
        throw new ConfigurationException("--columns: " + e.getMessage(), e);
      }
      return Layouts.named("csv");
    }
    return name.equals(AUTO) ? null : Layouts.named(name);
  }

  public static TraceOptions options(Configuration config) {
    return new TraceOptions(
        format(config),
        parseOptions(config),
        config.get(SKIP_BAD),
        config.get(RENAME),
        config.get(MAX_TRACE_VOLUMES),
        false);
  }

  public static ParseOptions parseOptions(Configuration config) {
    return new ParseOptions(
        config.get(COLUMNS),
        config.find(TIME_UNIT).orElse(null),
        config.find(OFFSET_UNIT).orElse(null),
        config.find(LENGTH_UNIT).orElse(null),
        config.find(READ_CODE).orElse(null),
        config.find(ACTION).orElse(null),
        false);
  }

  private static String formatName(String text) {
    return text.equalsIgnoreCase(AUTO) ? AUTO : Layouts.named(text).name();
  }

  private static long unitBytes(String text) {
    long bytes =
        switch (text.toLowerCase(Locale.ROOT)) {
          case "byte", "bytes" -> 1;
          case "sector", "sectors" -> Numbers.SECTOR;
          default -> Sizes.parse(text.matches("\\p{Alpha}{1,3}") ? "1" + text : text);
        };
    if (bytes < 1) {
      throw new IllegalArgumentException("a unit is at least one byte");
    }
    return bytes;
  }
}
