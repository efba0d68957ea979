package io.mrcmon.core.models.real.miniature;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.SlotIndex;
import io.mrcmon.core.support.table.SlotLists;

/**
 * The latest sequential streams, found by where each ended. When it is full, the stalest gives way.
 */
public final class StreamTable {
  public static final int NONE = SlotIndex.NONE;

  private static final int FREE = 0;
  private static final int USED = 1;

  private final SlotIndex ends;
  private final SlotLists order;
  private final long[] sectors;
  private final long[] marks;

  public StreamTable(int streams) {
    ends = new SlotIndex(streams);
    order = new SlotLists(2, streams);
    sectors = new long[streams];
    marks = new long[streams];
    for (int stream = 0; stream < streams; stream++) {
      order.moveToNewest(stream, FREE);
    }
  }

  /** Of the streams that ended here, the one with the most sectors; or {@link #NONE}. */
  public int longest(long end) {
    return best(end, sectors);
  }

  /** Of the streams that ended here, the one with the highest mark; or {@link #NONE}. */
  public int highestMarked(long end) {
    return best(end, marks);
  }

  public long sectors(int stream) {
    return sectors[stream];
  }

  /** A number that the owner keeps with the stream, such as a time or a count. */
  public long mark(int stream) {
    return marks[stream];
  }

  /** Stores a stream as the newest, in place of {@code replaced} unless that is {@link #NONE}. */
  public void put(int replaced, long end, long length, long mark) {
    int stream = replaced != NONE ? replaced : order.oldest(order.size(FREE) > 0 ? FREE : USED);
    if (ends.has(stream)) {
      ends.remove(stream);
    }
    ends.put(stream, end);
    order.moveToNewest(stream, USED);
    sectors[stream] = length;
    marks[stream] = mark;
  }

  public void remove(int stream) {
    ends.remove(stream);
    order.moveToNewest(stream, FREE);
  }

  public void save(StateWriter out) {
    ends.save(out);
    order.save(out);
    out.writeLongs(sectors);
    out.writeLongs(marks);
  }

  public void restore(StateReader in) {
    ends.restore(in);
    order.restore(in);
    System.arraycopy(in.readLongs(), 0, sectors, 0, sectors.length);
    System.arraycopy(in.readLongs(), 0, marks, 0, marks.length);
  }

  /** A tie goes to the lower slot, since the index finds them in no fixed order. */
  private int best(long end, long[] score) {
    int best = NONE;
    for (int stream = ends.find(end); stream != NONE; stream = ends.findNext(stream)) {
      if (best == NONE
          || score[stream] > score[best]
          || (score[stream] == score[best] && stream < best)) {
        best = stream;
      }
    }
    return best;
  }
}
