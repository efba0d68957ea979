package io.mrcmon.formats.trace.parse;

import java.io.IOException;
import java.util.function.Consumer;

/** Counts the lines or records of one trace, and decides what a bad one does. */
public final class RecordCounts {
  /** Enough to see a pattern in the damage, and few enough to read. */
  private static final int NAMED_REJECTS = 100;

  private final boolean skipBad;
  private final Consumer<String> warnings;
  private long read;
  private long skipped;
  private long rejected;

  public RecordCounts(boolean skipBad, Consumer<String> warnings) {
    this.skipBad = skipBad;
    this.warnings = warnings;
  }

  public void addRead(long count) {
    read += count;
  }

  public void addSkipped(long count) {
    skipped += count;
  }

  /** Counts a bad line or record, or fails if those are not to be skipped. */
  public void reject(String place, BadInputException cause) throws IOException {
    String message = place + ": " + cause.getMessage();
    if (cause.concernsLayout()) {
      throw new IOException(message, cause);
    }
    if (!skipBad) {
      throw new IOException(message + " (--skip-bad carries on)", cause);
    }
    if (++rejected <= NAMED_REJECTS) {
      warnings.accept(message);
    } else if (rejected == NAMED_REJECTS + 1) {
      warnings.accept(place + ": also bad; from here on they are only counted");
    }
  }

  /** Counts a last line or record that stops in the middle, as when a capture is interrupted. */
  public void cutShort(String place, String what) {
    skipped++;
    warnings.accept(place + ": the last " + what + " is cut short, and is left out");
  }

  public long read() {
    return read;
  }

  public long skipped() {
    return skipped;
  }

  public long rejected() {
    return rejected;
  }
}
