package io.mrcmon.formats.config;

import io.mrcmon.core.support.units.Sizes;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Options of {@code agent}. */
public final class AgentKeys {
  private static final long MIN_BUFFER_BYTES = 128 << 10;

  public static final Option<List<String>> DEVICES =
      Option.list(
          "device",
          "PATH,...",
          "",
          Function.identity(),
          "The block devices to capture. For a cached device, name the one that applications use.");

  public static final Option<Boolean> LIST =
      Option.flag("list", "Show the host's block devices and their caches, and capture nothing.");

  public static final Option<Long> FOR =
      Option.of(
          "for",
          "DURATION",
          null,
          Parsers::positiveMicros,
          "Stop capturing after this long. By default, go on until interrupted.");

  public static final Option<String> HOST_NAME =
      Option.of(
          "host-name",
          "NAME",
          null,
          AgentKeys::hostName,
          "What the names of the host's volumes start with. By default, the host's own name.");

  public static final Option<Path> HOST_ROOT =
      Option.of(
          "host-root",
          "FOLDER",
          "/",
          Path::of,
          "Where the host's sys and dev folders are, for an agent in a container.");

  public static final Option<Long> KERNEL_BUFFER =
      Option.of(
          "kernel-buffer",
          "SIZE",
          "64MiB",
          AgentKeys::bufferSize,
          "The most kernel memory for requests that wait to be read, over all devices and CPUs.");

  public static final Option<Long> SEND_BUFFER =
      Option.of(
          "send-buffer",
          "SIZE",
          "32MiB",
          AgentKeys::bufferSize,
          "The most memory for requests that wait for Kafka or the file, at 25 bytes each.");

  public static final Option<Boolean> APPLY =
      Option.flag(
          "apply",
          "Follow the advice on bcache's sequential cutoff and replacement policy, and on nothing"
              + " else.");

  public static final Option<Long> APPLY_INTERVAL =
      Option.of(
          "apply-interval",
          "DURATION",
          "1h",
          AgentKeys::applyInterval,
          "How long --apply measures before and after a change, and so the least time between"
              + " changes.");

  public static final List<Option<?>> ALL =
      List.of(
          DEVICES,
          LIST,
          FOR,
          APPLY,
          APPLY_INTERVAL,
          HOST_NAME,
          HOST_ROOT,
          KERNEL_BUFFER,
          SEND_BUFFER);

  private AgentKeys() {}

  private static String hostName(String text) {
    if (!text.matches("[A-Za-z0-9._-]{1,80}")) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a host name: use up to 80 letters, digits, '.', '_' and '-'");
    }
    return text;
  }

  /** bcache adds up its counters only every 14 seconds. */
  private static long applyInterval(String text) {
    long micros = Parsers.positiveMicros(text);
    if (micros < 30_000_000) {
      throw new IllegalArgumentException(
          "'" + text + "' is too short to measure; the least is 30s");
    }
    return micros;
  }

  private static long bufferSize(String text) {
    long bytes = Sizes.parse(text);
    if (bytes < MIN_BUFFER_BYTES) {
      throw new IllegalArgumentException("'" + text + "' is under the least size, 128KiB");
    }
    return bytes;
  }
}
