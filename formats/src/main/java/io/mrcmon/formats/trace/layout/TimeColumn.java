package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.DayClock;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a table's times, in the unit that the user, the layout or else the values show. */
final class TimeColumn {
  /** A trace whose requests are mostly this many seconds apart is hardly in seconds. */
  private static final double SLOW_SECONDS = 60;

  private final int field;
  private final @Nullable TimeScale other;
  private final DayClock clock = new DayClock();
  private final RequestSink sink;
  private final boolean settled;

  /** Whether the first rows were numbers, in a unit that no later row can change. */
  private final boolean plain;

  private @Nullable TimeScale scale;

  /** Throws {@link BadInputException} if the first rows leave the unit in doubt. */
  TimeColumn(
      int field, TableColumn column, TableSample sample, ParseOptions options, RequestSink sink) {
    this.field = field;
    this.sink = sink;
    other = options.timeScale() == null ? column.otherScale() : null;
    scale = options.timeScale() == null ? column.scale() : options.timeScale();
    double[] values = options.timeScale() == null ? values(sample) : new double[0];
    settled = options.timeScale() != null || values.length > 0;
    if (values.length > 0) {
      scale = choose(values);
    }
    for (Fields row : sample.rows()) {
      watchForFractions(row);
    }
    plain = values.length > 0 && !awaitsFractions();
  }

  /** For the user: the unit, if the times are numbers and it is known yet. */
  String unit() {
    return scale == null ? "" : " in " + scale.label();
  }

  long micros(Fields row) {
    return plain && scale != null ? row.timeMicros(field, scale) : watchfulMicros(row);
  }

  private long watchfulMicros(Fields row) {
    if (DayClock.isTimeOfDay(row, field)) {
      return clock.micros(row, field);
    }
    watchForFractions(row);
    if (scale == null) {
      double value = value(row);
      if (Double.isNaN(value)) {
        return row.timeMicros(field, TimeScale.US);
      }
      scale = Objects.requireNonNullElse(TimeScale.ofDate(value), TimeScale.S);
    }
    return row.timeMicros(field, settled ? scale : scaleOf((double) row.plain(field), scale));
  }

  private TimeScale choose(double[] values) {
    double[] gaps = new double[values.length - 1];
    Arrays.setAll(gaps, i -> Math.abs(values[i + 1] - values[i]));
    double typical = median(values);
    boolean slow = gaps.length > 1 && median(gaps) > SLOW_SECONDS;
    TimeScale usual =
        scale != null ? scale : Objects.requireNonNullElse(TimeScale.ofDate(typical), TimeScale.S);
    TimeScale chosen =
        slow && usual == TimeScale.S && other != null ? other : scaleOf(typical, usual);
    if (typical > chosen.largest()) {
      throw BadInputException.ofLayout(
          RejectReason.VALUE,
          "the times are too large to be in "
              + usual.label()
              + ", and are no dates; give --time-unit us or ns");
    }
    if (scale == null || chosen != scale) {
      sink.note("by their values, the times are taken as --time-unit " + chosen.label());
    }
    if (slow && chosen == TimeScale.S) {
      sink.note(
          "most requests are then over a minute apart; if the times are not in seconds, give --time-unit");
    }
    return chosen;
  }

  /** The usual unit, unless the value is too large for it and fits another. */
  private TimeScale scaleOf(double value, TimeScale usual) {
    if (value <= usual.largest()) {
      return usual;
    }
    if (other != null && other.compareTo(usual) > 0 && value <= other.largest()) {
      return other;
    }
    return Objects.requireNonNullElse(TimeScale.ofDate(value), usual);
  }

  private boolean awaitsFractions() {
    return other != null && scale != null && other.compareTo(scale) < 0;
  }

  private void watchForFractions(Fields row) {
    if (!awaitsFractions()) {
      return;
    }
    int point = row.endOfDigits(field);
    int rest = row.end(field) - point - 1;
    // A mark before each group of three digits is no point, but 1.500 is DiskSim's own way.
    boolean fraction =
        rest > 0
            && Numbers.plain(row.bytes(), point + 1, row.end(field)) >= 0
            && (row.bytes()[point] == '.' || (row.bytes()[point] == ',' && rest != 3));
    scale = fraction ? other : scale;
  }

  private double[] values(TableSample sample) {
    double[] values = new double[sample.rows().size()];
    int count = 0;
    for (Fields row : sample.rows()) {
      try {
        values[count] = value(row);
        count += Double.isNaN(values[count]) ? 0 : 1;
      } catch (BadInputException e) {
        // A bad line is ignored in the preview, and reported when it is parsed.
      }
    }
    return Arrays.copyOf(values, count);
  }

  /** The number in the field; NaN for a date-time, which reads the same in every unit. */
  private double value(Fields row) {
    long whole = row.timeMicros(field, TimeScale.US);
    return whole == row.timeMicros(field, TimeScale.FILETIME) ? Double.NaN : (double) whole;
  }

  private static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(sorted.length - 1) / 2];
  }
}
