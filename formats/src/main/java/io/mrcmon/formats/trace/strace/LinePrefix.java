package io.mrcmon.formats.trace.strace;

import io.mrcmon.core.requests.RequestBatch;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What strace prints before an event: the process, the time, and the columns of -n and -i.
 *
 * @param pid 0 where strace prints none, as while it follows a single process
 * @param timeOfDay whether the time counts from midnight (-t, -tt) and not from 1970 (-ttt)
 */
record LinePrefix(long pid, long timeMicros, boolean timeOfDay, String rest) {
  private static final Pattern PREFIX =
      Pattern.compile(
          "(?:(?:\\[pid +)?(?<pid>\\d{1,9})(?:<[^>]*>)?]?\\s+)?"
              + "(?:(?:(?<h>\\d\\d):(?<m>\\d\\d):)?(?<s>\\d{1,11})(?:\\.(?<fraction>\\d{1,9}))?\\s+)?"
              + "(?:\\(\\+ *[\\d.]+\\) )?"
              + "(?:\\[[ \\da-f?]+] ){0,2}");

  /** Fewer seconds than this are the gaps that -r prints, and no time. */
  private static final long MIN_UNIX_SECONDS = 100_000_000;

  static LinePrefix parse(String line) {
    Matcher prefix = PREFIX.matcher(line);
    if (!prefix.lookingAt()) {
      throw new IllegalStateException("every part of the prefix is optional");
    }
    boolean timeOfDay = prefix.group("h") != null;
    long seconds = 3600 * number(prefix, "h") + 60 * number(prefix, "m") + number(prefix, "s");
    String fraction = Objects.requireNonNullElse(prefix.group("fraction"), "") + "000000";
    long micros = seconds * 1_000_000 + Long.parseLong(fraction, 0, 6, 10);
    return new LinePrefix(
        number(prefix, "pid"),
        timeOfDay || seconds >= MIN_UNIX_SECONDS ? micros : RequestBatch.NO_TIME,
        timeOfDay,
        line.substring(prefix.end()));
  }

  private static long number(Matcher prefix, String group) {
    String digits = prefix.group(group);
    return digits == null ? 0 : Long.parseLong(digits);
  }
}
