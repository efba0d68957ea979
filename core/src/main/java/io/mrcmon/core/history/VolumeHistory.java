package io.mrcmon.core.history;

import io.mrcmon.core.history.ColumnLog.Chunk;
import io.mrcmon.core.history.ColumnLog.Heading;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects a volume's columns as a topic or files deliver them: from any column on, with repeats,
 * provisional columns, gaps, and counters that started afresh. Not for several threads at once.
 */
public final class VolumeHistory {
  /** Fewer columns than this are not worth thinning. */
  private static final int FEWEST_THINNED = 24;

  private final String volume;
  private long maxBytes;

  /** Each run of columns from the same counters; the one last used is at the end. */
  private final List<ColumnLog> runs = new ArrayList<>();

  private @Nullable Column open;
  private boolean reduced;

  private VolumeHistory(String volume, long maxBytes) {
    this.volume = volume;
    this.maxBytes = maxBytes;
  }

  /** A history that keeps every column. */
  public static VolumeHistory complete(String volume) {
    return new VolumeHistory(volume, Long.MAX_VALUE);
  }

  /** A history that merges older columns to stay within about {@code maxBytes}. */
  public static VolumeHistory bounded(String volume, long maxBytes) {
    return new VolumeHistory(volume, maxBytes);
  }

  /** A bounded history that goes on from what {@link #pack} gave. */
  public static VolumeHistory unpack(String volume, long maxBytes, byte[] packed) {
    VolumeHistory history = new VolumeHistory(volume, maxBytes);
    StateReader in = new StateReader(packed);
    history.reduced = in.readBoolean();
    history.open = in.readBoolean() ? new ColumnPacker(volume).read(in) : null;
    for (int left = in.readCount(); left > 0; left--) {
      history.runs.add(ColumnLog.unpack(volume, in));
    }
    return history;
  }

  /**
   * The history as one array, which takes a fraction of the memory of a small history's objects. It
   * is not a stored format. The history is first reduced until the array fits its budget, or until
   * only some two dozen columns are left.
   */
  public byte[] pack() {
    byte[] packed = packAll();
    if (packed.length > maxBytes) {
      packed = packFewerCounters();
    }
    for (int before = Integer.MAX_VALUE; packed.length > maxBytes && packed.length < before; ) {
      before = packed.length;
      shrink();
      packed = packFewerCounters();
    }
    return packed;
  }

  /** Whether the budget has cost the history any detail. */
  public boolean isReduced() {
    return reduced;
  }

  /** Takes a column that a counter stack made, or that has been {@link Column#checked}. */
  public void add(Column column) {
    Heading heading = Heading.of(column);
    for (int i = runs.size() - 1; i >= 0; i--) {
      if (runs.get(i).covers(heading)) {
        runs.add(runs.remove(i));
        return;
      }
    }
    if (open != null && !Heading.of(open).beginsLike(heading)) {
      // The provisional column's final form will never come, so it is kept as it is.
      append(open);
    } else if (open != null && open.references() > column.references() && column.provisional()) {
      return;
    }
    open = column.provisional() ? column : null;
    if (open == null) {
      append(column);
    }
  }

  /** Sets another budget, and merges older columns now if they are over it. */
  public void limit(long maxBytes) {
    this.maxBytes = maxBytes;
    for (long before = Long.MAX_VALUE; bytes() > maxBytes && bytes() < before; ) {
      before = bytes();
      shrink();
    }
  }

  /** About how much memory the columns take. */
  public long bytes() {
    return runs.stream().mapToLong(ColumnLog::bytes).sum();
  }

  /** The columns so far, which later ones do not change. There must be at least one. */
  public Timeline timeline() {
    List<ColumnLog> all = new ArrayList<>(runs);
    if (open != null) {
      ColumnLog last = new ColumnLog(volume);
      last.add(open);
      all.add(last);
    }
    // Runs are sorted by their middle column, since a wrong timestamp is likelier at either end.
    all.sort(
        Comparator.comparingLong(
            run -> run.headings().get(run.headings().size() / 2).firstMicros()));
    List<Heading> headings = new ArrayList<>();
    List<Chunk> chunks = new ArrayList<>();
    for (ColumnLog run : all) {
      headings.addAll(run.headings());
      chunks.addAll(run.chunks());
    }
    return Timeline.of(volume, headings, chunks);
  }

  private byte[] packFewerCounters() {
    List<ColumnLog> before = List.copyOf(runs);
    runs.replaceAll(ColumnLog::withFewerCounters);
    reduced |= !runs.equals(before);
    return packAll();
  }

  private byte[] packAll() {
    StateWriter out = new StateWriter();
    out.writeBoolean(reduced);
    out.writeBoolean(open != null);
    if (open != null) {
      new ColumnPacker(volume).write(open, out);
    }
    out.writeInt(runs.size());
    runs.forEach(run -> run.pack(out));
    return out.toByteArray();
  }

  private void append(Column column) {
    if (runs.isEmpty() || !Heading.of(column).continues(runs.get(runs.size() - 1).last())) {
      runs.add(new ColumnLog(volume));
    }
    runs.get(runs.size() - 1).add(column);
    if (maxBytes < Long.MAX_VALUE) {
      limit(maxBytes);
    }
  }

  private void shrink() {
    long before = bytes();
    runs.replaceAll(run -> run.headings().size() < FEWEST_THINNED ? run : run.thinned());
    if (runs.size() > 1 && bytes() > before / 4 * 3) {
      runs.remove(0);
    }
    reduced |= bytes() != before;
  }
}
