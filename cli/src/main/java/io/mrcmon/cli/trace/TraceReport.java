package io.mrcmon.cli.trace;

import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.text.Printable;
import io.mrcmon.formats.trace.TraceListener;
import io.mrcmon.formats.trace.TraceSummary;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Says what is read: messages, a summary of each trace, and on a terminal a progress bar. */
final class TraceReport implements TraceListener, AutoCloseable {
  private static final long REDRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final int BAR_WIDTH = 30;
  private static final String ERASE_LINE = "\r\u001b[K";

  private final PrintStream err;
  private boolean drawsBar;
  private boolean barShown;
  private long drawnNanos = System.nanoTime();

  TraceReport(PrintStream err, boolean drawsBar) {
    this.err = err;
    this.drawsBar = drawsBar;
  }

  /** Whether this process's standard error is a terminal that can erase a line. */
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no Console.isTerminal.
  static boolean onTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      // Outside Linux, Java can tell only whether input and output are both a terminal.
      return System.console() != null;
    }
  }

  static String bar(long bytes, long totalBytes) {
    if (totalBytes <= 0) {
      return Sizes.format(bytes) + " read";
    }
    double share = Math.min(1, (double) bytes / totalBytes);
    int done = (int) (share * BAR_WIDTH);
    return "["
        + "#".repeat(done)
        + " ".repeat(BAR_WIDTH - done)
        + "] "
        + (int) (share * 100)
        + "% of "
        + Sizes.format(totalBytes);
  }

  @Override
  public synchronized void message(String text) {
    eraseBar();
    err.println(Printable.text(text));
  }

  @Override
  public synchronized void progress(long bytes, long totalBytes) {
    if (drawsBar && System.nanoTime() - drawnNanos >= REDRAW_NANOS) {
      drawnNanos = System.nanoTime();
      barShown = true;
      err.print(ERASE_LINE + bar(bytes, totalBytes));
      err.flush();
    }
  }

  @Override
  public void finished(TraceSummary trace) {
    message(
        trace.name()
            + ": "
            + trace.layout()
            + ": "
            + Printable.count(trace.read())
            + " "
            + trace.unit()
            + (trace.read() == 1 ? "" : "s")
            + " read, "
            + Printable.count(trace.skipped())
            + " skipped, "
            + Printable.count(trace.rejected())
            + " rejected");
  }

  @Override
  public synchronized void close() {
    eraseBar();
    drawsBar = false;
  }

  private void eraseBar() {
    if (barShown) {
      err.print(ERASE_LINE);
      err.flush();
      barShown = false;
    }
  }
}
