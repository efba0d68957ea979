package io.mrcmon.server.fleet;

import io.mrcmon.core.history.SliceCounts;
import io.mrcmon.core.history.Timeline;
import io.mrcmon.core.history.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/**
 * A volume's working set, interval by interval.
 *
 * @param timed whether intervals are in microseconds since 1970, rather than in references
 * @param interval the length of each; the first and the last may be shorter
 */
public record WorkingSets(boolean timed, long interval, List<Interval> intervals) {
  /** Of a volume that has no columns. */
  public static final WorkingSets NONE = new WorkingSets(false, 0, List.of());

  /** The offsets at which {@link #measure} tries an interval's edges, in eighths of a column. */
  private static final int[] SHIFTS = {-3, -1, 1, 3};

  private static final long[] ROUND_SECONDS = {
    1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400
  };

  /** From {@code from} up to {@code to}. */
  public record Interval(long from, long to, long references, long workingSetBytes) {}

  /**
   * Divides the timeline at round times or counts, so that the edges stay put as it grows.
   *
   * @param most the most intervals; rounding may add one
   */
  public static WorkingSets of(Timeline timeline, int most) {
    long start = timeline.startMicros();
    long end = timeline.endMicros();
    long[] columns = columnLengths(timeline);
    // Nothing is known within a column, so no interval is shorter than the longest column.
    long longest = Math.min(end - start, columns[columns.length - 1]);
    long length = round(Math.max((end - start) / most, longest), timeline.timed());
    long typical = Math.min(length, columns[columns.length / 2]);
    Workload whole = Workload.of(List.of(timeline));
    int smallestBlock = whole.blockSizes().get(0);
    List<Interval> intervals = new ArrayList<>();
    for (long from = start; from < end; ) {
      long to = most == 1 ? end : Math.min(end, from - Math.floorMod(from, length) + length);
      intervals.add(measure(whole, from, to, typical, smallestBlock));
      from = to;
    }
    return new WorkingSets(timeline.timed(), length, intervals);
  }

  /**
   * Counts one interval. A slice takes whole columns, so intervals of two and a half columns would
   * get two and three by turns. Averaging over slightly shifted edges shares such a column between
   * the intervals that it straddles.
   *
   * @param unit the bytes to which the working set is rounded down
   */
  private static Interval measure(Workload whole, long from, long to, long column, int unit) {
    long references = 0;
    long bytes = 0;
    for (int eighths : SHIFTS) {
      long shift = column * eighths / 8;
      Workload range =
          whole.slice(
              from == whole.fromMicros() ? from : from + shift,
              to == whole.toMicros() ? to : to + shift);
      // Blocks of two sizes may hold the same data, so their bytes are not added.
      long largest = 0;
      for (Workload piece : range.byBlockSize()) {
        SliceCounts counts = piece.counts();
        references += counts.references();
        largest = Math.max(largest, counts.uniqueBlocks() * piece.blockSizes().get(0));
      }
      bytes += largest;
    }
    return new Interval(from, to, references / SHIFTS.length, bytes / SHIFTS.length / unit * unit);
  }

  /** Ascending, on the timeline's axis. */
  private static long[] columnLengths(Timeline timeline) {
    LongStream.Builder lengths = LongStream.builder();
    timeline.forEachColumn(
        column -> {
          if (column.firstTimeUs() != null && column.lastTimeUs() != null) {
            lengths.add(column.lastTimeUs() - column.firstTimeUs());
          } else {
            lengths.add(timeline.timed() ? 0 : column.columnReferences());
          }
        });
    return lengths.build().sorted().toArray();
  }

  private static long round(long least, boolean timed) {
    for (long seconds : ROUND_SECONDS) {
      if (timed && seconds * 1_000_000 >= least) {
        return seconds * 1_000_000;
      }
    }
    for (long unit = timed ? TimeUnit.DAYS.toMicros(1) : 1; ; unit *= 10) {
      for (int times : new int[] {1, 2, 5}) {
        if (times * unit >= least) {
          return times * unit;
        }
      }
    }
  }
}
