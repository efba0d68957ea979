package io.mrcmon.agent.trace;

/** Converts the trace's clock, which counts from boot, to microseconds since 1970. */
final class WallTime {
  /** A correction this small is absorbed, so that times never fall. A larger one is a new time. */
  private static final long MAX_ABSORBED_MICROS = 1_000_000;

  private long offsetMicros = Long.MIN_VALUE;
  private long lastMicros;

  /**
   * Takes a reading of the trace's clock that was made between two readings of the wall clock. The
   * offset moves only as far as that proves it wrong, so a slow reading does not disturb it.
   */
  void observe(long wallBeforeMicros, long traceMicros, long wallAfterMicros) {
    long least = wallBeforeMicros - traceMicros;
    offsetMicros = Math.min(Math.max(offsetMicros, least), wallAfterMicros - traceMicros);
  }

  long micros(long traceNanos) {
    long micros = traceNanos / 1000 + offsetMicros;
    if (micros > lastMicros || micros < lastMicros - MAX_ABSORBED_MICROS) {
      lastMicros = micros;
    }
    return lastMicros;
  }
}
