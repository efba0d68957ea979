package io.mrcmon.formats.trace;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.ConfigFile;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ConfigurationException;
import io.mrcmon.formats.config.TraceKeys;
import io.mrcmon.formats.event.PackedBatch;
import io.mrcmon.formats.event.Rejection;
import io.mrcmon.formats.trace.layout.Layouts;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.TraceFormat;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Jazzer's entry point. An input's first byte chooses the parser; only a clean error may escape.
 */
public final class FuzzTarget {
  /** The choices after each layout as a file, and each layout on the topic. */
  static final int DETECTED = 2 * Layouts.ALL.size();

  static final int RECORD = DETECTED + 1;
  static final int YAML = DETECTED + 2;

  private FuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length == 0) {
      return;
    }
    int choice = (input[0] & 0xFF) % (YAML + 1);
    byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
    if (choice == YAML) {
      readYaml(bytes);
    } else if (choice == DETECTED || choice < Layouts.ALL.size()) {
      readFile(choice == DETECTED ? null : Layouts.ALL.get(choice), bytes);
    } else {
      readRecord(
          choice == RECORD ? "auto" : Layouts.ALL.get(choice - Layouts.ALL.size()).name(), bytes);
    }
  }

  private static void readYaml(byte[] bytes) {
    try {
      ConfigFile.parse(new String(bytes, StandardCharsets.UTF_8), "fuzz");
    } catch (ConfigurationException e) {
      requireClean(e);
    }
  }

  static void readFile(TraceFormat format, byte[] bytes) {
    TraceOptions options =
        new TraceOptions(format, ParseOptions.DEFAULTS, true, Map.of(), 1000, false);
    try {
      new Traces(options, new TraceListener() {}, FuzzTarget::requireValid)
          .readOne(
              new TraceFiles("fuzz", "v", List.of()),
              List.of(new OpenFile("fuzz", new ByteArrayInputStream(bytes), null)));
    } catch (IOException e) {
      requireClean(e);
    }
  }

  static void readRecord(String format, byte[] bytes) {
    DecodedRecords decoded =
        new DecodedRecords(Configuration.DEFAULTS.with(TraceKeys.FORMAT, format))
            .record("k", bytes, 5);
    decoded.batches().forEach(FuzzTarget::requireValid);
    for (Rejection rejection : decoded.rejections()) {
      Objects.checkFromToIndex(rejection.from(), rejection.to(), bytes.length);
      if (rejection.message().length() > 1000
          || (rejection.line() == 0 && !decoded.requests().isEmpty())) {
        throw new AssertionError(
            "an unbounded message, or a rejected record that added requests: " + rejection);
      }
    }
  }

  /** Whatever is accepted must also survive the input topic unchanged. */
  private static void requireValid(RequestBatch batch) {
    RequestBatch copy = PackedBatch.decode(PackedBatch.encode(batch));
    if (!Arrays.equals(copy.offsets(), 0, copy.size(), batch.offsets(), 0, batch.size())) {
      throw new AssertionError("the batch changed when it was packed");
    }
  }

  private static void requireClean(Exception e) {
    if (!String.valueOf(e.getMessage()).startsWith("fuzz")) {
      throw new AssertionError("an error that does not name its place", e);
    }
  }
}
