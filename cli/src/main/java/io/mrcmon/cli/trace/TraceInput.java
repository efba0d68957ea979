package io.mrcmon.cli.trace;

import io.mrcmon.cli.command.Invocation;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.TraceKeys;
import io.mrcmon.formats.trace.TraceOptions;
import io.mrcmon.formats.trace.Traces;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Reads the traces that a command names, with the options of {@link TraceKeys}. */
public final class TraceInput {
  private TraceInput() {}

  /**
   * Reads the command's arguments as traces, ahead of the consumer, which runs on this thread. Each
   * volume's requests keep their order. A batch is reused once the consumer returns.
   */
  public static void read(Invocation invocation, Consumer<RequestBatch> consumer)
      throws IOException {
    read(invocation, invocation.arguments(), consumer);
  }

  public static void read(
      Invocation invocation, List<String> traces, Consumer<RequestBatch> consumer)
      throws IOException {
    read(invocation, traces, TraceKeys.options(invocation.config()), consumer, () -> {});
  }

  /** The same; {@code idle} runs on this thread whenever the input has been silent for a moment. */
  public static void read(
      Invocation invocation,
      List<String> traces,
      TraceOptions options,
      Consumer<RequestBatch> consumer,
      Runnable idle)
      throws IOException {
    try (TraceReport report = new TraceReport(invocation.err(), TraceReport.onTerminal())) {
      ReadAhead.run(
          ahead -> Traces.read(traces, invocation.in(), options, report, ahead), consumer, idle);
    }
  }
}
