package io.mrcmon.server.health;

/**
 * Something that is wrong now, or was lately.
 *
 * @param cure what to do about it
 */
public record Problem(Kind kind, String message, String cure) {
  /** The kinds of problem, the gravest first. */
  public enum Kind {
    JOB_SILENT,
    HELD_BACK,
    NOT_READING,
    LOST_INPUT,
    LOST_OUTPUT,
    UNCONFIRMED_OUTPUT,
    RESTARTED,
    NO_JOB,
    REJECTS,
    NO_REQUESTS,
    SHARED_NAME,
    UNKEYED,
    OUT_OF_ORDER,
    UNCHECKED;

    /** Whether new output fails to reach its readers. */
    public boolean stalls() {
      return compareTo(NOT_READING) <= 0;
    }
  }
}
