package io.mrcmon.formats.config;

import io.mrcmon.core.support.units.Durations;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Options of {@code record} and {@code history}. */
public final class HistoryKeys {
  public static final Option<Path> OUT =
      Option.of(
          "out",
          "FILE",
          null,
          Path::of,
          "The file to write: a stream for record, or a trace for agent.");

  public static final Option<List<String>> VOLUME =
      Option.list("volume", "NAME", "", name -> name, "Only these volumes. By default all.");

  public static final Option<SliceEdge> FROM =
      Option.of(
          "from",
          "WHEN",
          null,
          SliceEdge::parse,
          "The slice's start: an ISO time, or a duration from the start (from the end if negative)."
              + " For a volume without times, a number of references.");

  public static final Option<SliceEdge> TO =
      Option.of("to", "WHEN", null, SliceEdge::parse, "The slice's end, given like its start.");

  public static final Option<Map<String, Long>> SHIFT =
      Option.map(
          "shift",
          "VOLUME=DURATION",
          Durations::parseMicros,
          "Move a volume later in time (earlier if negative), before slicing and joining.");

  public static final Option<Boolean> JOIN =
      Option.flag("join", "Treat the volumes as sharing one LRU cache.");

  public static final Option<SliceEdge> INTERVAL =
      Option.of(
          "interval",
          "DURATION",
          null,
          HistoryKeys::interval,
          "Cut the slice into intervals this long. For a volume without times, a number of references.");

  public static final Option<List<Double>> HIT_RATE =
      Option.list(
          "hit-rate",
          "SHARE",
          "",
          Parsers.doubleIn(0.0001, 1),
          "Also find the least cache size with this hit rate, such as 0.9.");

  public static final Option<List<String>> MOVE =
      Option.list(
          "move",
          "VOLUME",
          "",
          name -> name,
          "The volumes that the search may shift. By default all.");

  public static final Option<Long> MAX_SHIFT =
      Option.of(
          "max-shift",
          "DURATION",
          "6h",
          Parsers::positiveMicros,
          "The longest shift to try, either way.");

  public static final Option<Long> SHIFT_STEP =
      Option.of(
          "shift-step",
          "DURATION",
          null,
          Parsers::positiveMicros,
          "The step between the shifts to try. By default a sixth of the longest.");

  /** What every query takes. */
  public static final List<Option<?>> SLICE = List.of(VOLUME, FROM, TO, SHIFT, JOIN);

  public static final List<Option<?>> ALL =
      List.of(OUT, VOLUME, FROM, TO, SHIFT, JOIN, INTERVAL, HIT_RATE, MOVE, MAX_SHIFT, SHIFT_STEP);

  private HistoryKeys() {}

  private static SliceEdge interval(String text) {
    SliceEdge length = SliceEdge.parse(text);
    if (length.kind() == SliceEdge.Kind.TIME || length.value() <= 0) {
      throw new IllegalArgumentException("'" + text + "' is not a length above zero, such as 1h");
    }
    return length;
  }
}
