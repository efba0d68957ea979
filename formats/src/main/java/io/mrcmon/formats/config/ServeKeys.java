package io.mrcmon.formats.config;

import io.mrcmon.core.support.units.Sizes;
import java.util.List;
import java.util.Locale;

/** Options of the web page, the JSON API and the metrics. */
public final class ServeKeys {
  public static final Option<Integer> HTTP_PORT =
      Option.of(
          "http-port",
          "PORT",
          "9400",
          Parsers.intIn(0, 65_535),
          "The port of the web page, the API and the metrics; 0 picks a free one.");

  public static final Option<String> HTTP_HOST =
      Option.of(
          "http-host",
          "ADDRESS",
          "127.0.0.1",
          text -> text,
          "The address to listen on; 0.0.0.0 for every interface. There is no login.");

  public static final Option<List<String>> HTTP_NAMES =
      Option.list(
          "http-names",
          "NAME,...",
          "",
          text -> text.toLowerCase(Locale.ROOT),
          "Host names that requests may carry, besides localhost and IP addresses. With none,"
              + " a server that is not on loopback takes any name.");

  public static final Option<Long> STALE_AFTER =
      Option.of(
          "stale-after",
          "DURATION",
          "5m",
          Parsers::positiveMicros,
          "Mark a volume as stale when its last tuning message is this old.");

  public static final Option<Long> STALLED_AFTER =
      Option.of(
          "stalled-after",
          "DURATION",
          "1m",
          Parsers::positiveMicros,
          "Call the output stalled after this long, or three checkpoint intervals if that is longer.");

  public static final Option<Long> FORGET_AFTER =
      Option.of(
          "forget-after",
          "DURATION",
          "24h",
          Parsers::positiveMicros,
          "Drop a volume or pool from the page and the metrics when its last message is this old.");

  public static final Option<Long> HISTORY_MEMORY =
      Option.of(
          "history-memory",
          "SIZE",
          "256MiB",
          Sizes::parse,
          "Memory for the volumes' working-set histories, shared equally; 0 keeps none.");

  public static final Option<Integer> METRICS_VOLUMES =
      Option.of(
          "metrics-volumes",
          "N",
          "1000",
          Parsers.intIn(0, 1_000_000),
          "The most volumes that get series of their own: those with the most references.");

  public static final Option<List<Long>> METRICS_SIZES =
      Option.list(
          "metrics-sizes",
          "SIZE,...",
          "",
          ServeKeys::positiveSize,
          "Cache sizes of the curves' series. By default, at most 12 of each curve's own.");

  public static final List<Option<?>> ALL =
      List.of(
          HTTP_PORT,
          HTTP_HOST,
          HTTP_NAMES,
          STALE_AFTER,
          STALLED_AFTER,
          FORGET_AFTER,
          HISTORY_MEMORY,
          METRICS_VOLUMES,
          METRICS_SIZES);

  private ServeKeys() {}

  private static long positiveSize(String text) {
    long bytes = Sizes.parse(text);
    if (bytes == 0) {
      throw new IllegalArgumentException("'" + text + "' is not above zero");
    }
    return bytes;
  }
}
