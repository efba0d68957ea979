package io.mrcmon.core.history;

import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.Objects;

/**
 * Writes or reads one volume's columns in order, each as its difference from the one before. Stream
 * files hold this form, so it must not change.
 */
public final class ColumnPacker {
  private static final int WHOLE = 1;
  private static final int PROVISIONAL = 2;
  private static final int TIMED = 4;

  private final Column nothing;
  private Column last;

  public ColumnPacker(String volume) {
    long[] none = {};
    nothing = new Column(Column.SCHEMA, volume, 0, false, 0, 0, null, null, 0, 0, none, none);
    last = nothing;
  }

  /** Whether {@code column} is a later column of the same counter stack as {@code earlier}. */
  static boolean continues(Column earlier, Column column) {
    if (column.column() <= earlier.column()
        || column.references() - column.columnReferences() < earlier.references()
        || column.blockSize() != earlier.blockSize()
        || column.registers() != earlier.registers()
        || column.starts()[0] != earlier.starts()[0]) {
      return false;
    }
    int at = 0;
    for (long start : column.starts()) {
      while (at < earlier.starts().length && earlier.starts()[at] < start) {
        at++;
      }
      if (at < earlier.starts().length && earlier.starts()[at] != start) {
        return false;
      }
    }
    return true;
  }

  public void write(Column column, StateWriter out) {
    boolean whole = !continues(last, column);
    Column base = whole ? nothing : last;
    Long first = column.firstTimeUs();
    out.writeByte(
        (whole ? WHOLE : 0)
            | (column.provisional() ? PROVISIONAL : 0)
            | (first == null ? 0 : TIMED));
    if (whole) {
      out.writeInt(column.blockSize());
      out.writeInt(column.registers());
    }
    out.writeLong(column.column() - base.column());
    out.writeLong(column.columnReferences());
    out.writeLong(column.references() - column.columnReferences() - base.references());
    if (first != null) {
      out.writeLong(first - endTime(base));
      out.writeLong(endTime(column) - first);
    }
    writeCounts(column.counts(), writeStarts(base, column.starts(), out), out);
    last = column;
  }

  /**
   * Reads the next column. Damaged bytes either throw {@link IllegalStateException} or give a
   * column that may fail {@link Column#checked}.
   */
  public Column read(StateReader in) {
    int flags = in.readByte();
    boolean whole = (flags & WHOLE) != 0;
    Column base = whole ? nothing : last;
    int blockSize = whole ? in.readInt() : base.blockSize();
    int registers = whole ? in.readInt() : base.registers();
    long number = base.column() + in.readLong();
    long columnReferences = in.readLong();
    long references = base.references() + columnReferences + in.readLong();
    Long first = (flags & TIMED) == 0 ? null : endTime(base) + in.readLong();
    Long end = first == null ? null : first + in.readLong();
    int added = in.readCount();
    long[] starts = new long[base.starts().length + added];
    long[] counts = new long[starts.length];
    int size = readSurvivors(base, starts, counts, in);
    long start = base.column();
    for (int i = 0; i < added; i++) {
      start += in.readLong();
      starts[size++] = start;
    }
    counts = Arrays.copyOf(counts, size);
    readCounts(counts, in);
    last =
        new Column(
            Column.SCHEMA,
            nothing.volume(),
            number,
            (flags & PROVISIONAL) != 0,
            blockSize,
            registers,
            first,
            end,
            references,
            columnReferences,
            Arrays.copyOf(starts, size),
            counts);
    return last;
  }

  private static long endTime(Column column) {
    return Objects.requireNonNullElse(column.lastTimeUs(), 0L);
  }

  /**
   * Writes which counters were pruned and which are new. Returns each counter's count in {@code
   * base}, which is 0 for a new one.
   */
  private static long[] writeStarts(Column base, long[] starts, StateWriter out) {
    int old = starts.length;
    while (old > 0 && starts[old - 1] > base.column()) {
      old--;
    }
    out.writeInt(starts.length - old);
    long[] before = new long[starts.length];
    int kept = 0;
    int lastPruned = -1;
    for (int i = 0; i < base.starts().length; i++) {
      if (kept < old && starts[kept] == base.starts()[i]) {
        before[kept++] = base.counts()[i];
      } else {
        out.writeInt(i - lastPruned);
        lastPruned = i;
      }
    }
    out.writeInt(0);
    for (int i = old; i < starts.length; i++) {
      out.writeLong(starts[i] - (i == old ? base.column() : starts[i - 1]));
    }
    return before;
  }

  private static int readSurvivors(Column base, long[] starts, long[] counts, StateReader in) {
    int size = 0;
    // The list of gaps ends with 0, which leaves "pruned" behind i, so that it never matches again.
    long pruned = in.readInt() - 1L;
    for (int i = 0; i < base.starts().length; i++) {
      if (i == pruned) {
        pruned += in.readInt();
      } else {
        starts[size] = base.starts()[i];
        counts[size++] = base.counts()[i];
      }
    }
    return size;
  }

  /**
   * Writes the paper's Δy: how much more each counter grew than its older neighbour. Most values
   * are 0, so each 0 is followed by the number of further zeros.
   */
  private static void writeCounts(long[] counts, long[] before, StateWriter out) {
    long olderDeltaX = 0;
    for (int i = 0; i < counts.length; ) {
      long deltaX = counts[i] - before[i];
      out.writeLong(deltaX - olderDeltaX);
      int next = i + 1;
      if (deltaX == olderDeltaX) {
        while (next < counts.length && counts[next] - before[next] == deltaX) {
          next++;
        }
        out.writeInt(next - i - 1);
      }
      olderDeltaX = deltaX;
      i = next;
    }
  }

  private static void readCounts(long[] counts, StateReader in) {
    long deltaX = 0;
    int zeros = 0;
    for (int i = 0; i < counts.length; i++) {
      if (zeros > 0) {
        zeros--;
      } else {
        long deltaY = in.readLong();
        zeros = deltaY == 0 ? in.readInt() : 0;
        deltaX += deltaY;
      }
      counts[i] += deltaX;
    }
  }
}
