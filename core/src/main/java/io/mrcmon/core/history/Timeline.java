package io.mrcmon.core.history;

import io.mrcmon.core.history.ColumnLog.Chunk;
import io.mrcmon.core.history.ColumnLog.Heading;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.EventClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.LongUnaryOperator;

/**
 * A volume's columns on a time axis that never runs backward. Immutable. For a volume without
 * times, each reference takes one unit of the axis.
 */
public final class Timeline {
  private final String volume;
  private final List<Heading> headings;
  private final List<Chunk> chunks;
  private final boolean timed;
  private final long[] first;
  private final long[] last;
  private final List<String> notes;

  private Timeline(
      String volume,
      List<Heading> headings,
      List<Chunk> chunks,
      boolean timed,
      long[] first,
      long[] last,
      List<String> notes) {
    this.volume = volume;
    this.headings = headings;
    this.chunks = chunks;
    this.timed = timed;
    this.first = first;
    this.last = last;
    this.notes = notes;
  }

  static Timeline of(String volume, List<Heading> headings, List<Chunk> chunks) {
    long[] first = headings.stream().mapToLong(Heading::firstMicros).toArray();
    long[] last = headings.stream().mapToLong(Heading::lastMicros).toArray();
    boolean timed = Arrays.stream(first).anyMatch(EventClock::isTime);
    List<String> notes = new ArrayList<>();
    Timeline timeline = new Timeline(volume, headings, chunks, timed, first, last, notes);
    int restarts = 0;
    int gaps = 0;
    for (int i = 1; i < first.length; i++) {
      if (!timeline.continues(i)) {
        restarts++;
      } else if (headings.get(i).referencesBefore() > headings.get(i - 1).references()) {
        gaps++;
      }
    }
    if (timed) {
      note(
          notes,
          TimeRepair.repair(first, last),
          "columns with times out of order, placed by their neighbours");
    } else {
      for (int i = 0; i < first.length; i++) {
        first[i] = i == 0 ? 0 : last[i - 1] + 1;
        last[i] = first[i] + timeline.references(i) - 1;
      }
    }
    note(notes, restarts, "restarts of the counters, after which every block counts as new");
    note(notes, gaps, "gaps in the columns, whose references count in the column after");
    return timeline;
  }

  public String volume() {
    return volume;
  }

  /** Whether the axis is event time. */
  public boolean timed() {
    return timed;
  }

  public long startMicros() {
    return first[0];
  }

  /** Just after the last reference. */
  public long endMicros() {
    return last[last.length - 1] + 1;
  }

  /** The block size of the newest column. */
  public int blockSize() {
    return headings.get(columns() - 1).blockSize();
  }

  /** What a reader must know about how the columns were put together. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** The number of columns. */
  public int columns() {
    return headings.size();
  }

  /** Hands over the columns as they were received, without repeats. */
  public void forEachColumn(Consumer<Column> action) {
    ColumnCursor cursor = cursor(0);
    for (int i = 0; i < columns(); i++) {
      action.accept(cursor.next());
    }
  }

  /** The same columns, later by {@code micros} (section 5.3). */
  public Timeline shifted(long micros) {
    return micros == 0 ? this : mapped(time -> time + micros);
  }

  /** The same columns, spread evenly over {@code [fromMicros, toMicros)}. */
  Timeline stretched(long fromMicros, long toMicros) {
    double scale = (double) (toMicros - fromMicros) / (double) (endMicros() - startMicros());
    return mapped(time -> fromMicros + (long) ((double) (time - startMicros()) * scale));
  }

  Heading heading(int index) {
    return headings.get(index);
  }

  long firstMicros(int index) {
    return first[index];
  }

  long middleMicros(int index) {
    return (first[index] + last[index]) >> 1;
  }

  long lastMicros(int index) {
    return last[index];
  }

  /** The first column whose middle is at or after a time. */
  int indexAt(long micros) {
    return firstWhere(columns(), i -> middleMicros(i) >= micros);
  }

  /** The references of the column that straddles this time; 0 if none does. */
  long referencesAround(long micros) {
    int index = firstWhere(columns(), i -> last[i] >= micros);
    return index < columns() && first[index] < micros ? references(index) : 0;
  }

  /** Whether a column follows the one before it with no restart of the counters. */
  boolean continues(int index) {
    return index > 0 && headings.get(index).continues(headings.get(index - 1));
  }

  /** The references since the column before. */
  long references(int index) {
    Heading heading = headings.get(index);
    return heading.references()
        - (continues(index) ? headings.get(index - 1).references() : heading.referencesBefore());
  }

  /**
   * The number of the first column since the one before this. A counter that starts there has seen
   * exactly {@link #references}.
   */
  long firstNumber(int index) {
    return continues(index) ? headings.get(index - 1).number() + 1 : headings.get(index).number();
  }

  ColumnCursor cursor(int index) {
    return new ColumnCursor(volume, chunks, index);
  }

  /** The first index below {@code size} from which the test holds, else {@code size}. */
  static int firstWhere(int size, IntPredicate test) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private Timeline mapped(LongUnaryOperator map) {
    long[] newFirst = Arrays.stream(first).map(map).toArray();
    long[] newLast = Arrays.stream(last).map(map).toArray();
    return new Timeline(volume, headings, chunks, timed, newFirst, newLast, notes);
  }

  private static void note(List<String> notes, int count, String what) {
    if (count > 0) {
      notes.add(what + ": " + count);
    }
  }
}
