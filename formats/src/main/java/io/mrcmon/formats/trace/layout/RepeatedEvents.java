package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.BlockLayerStage;
import java.util.Arrays;

/**
 * Finds the events that report one device's I/O a second time. The driver may hand back a request,
 * which is then dispatched again. And some kernels queue the rest of a split I/O again.
 */
final class RepeatedEvents {
  /** A requeue or a split comes soon after the event that it refers to. */
  private static final int REMEMBERED = 1024;

  /** The start and the end of the latest I/Os, in a ring. A completion's end is negated. */
  private long[] recent = new long[2];

  private long logged;

  /** The offsets at which a repeat is due, in order. Nearly every event looks them up. */
  private long[] dueOffsets = new long[0];

  /** Where each of those I/Os ends. */
  private long[] dueEnds = new long[0];

  private int due;

  /** Whether an event of this action can matter while the given stage is counted. */
  boolean needs(BlockAction action, BlockLayerStage counted) {
    return switch (counted) {
      case Q -> action == BlockAction.SPLIT || due > 0;
      case D -> action == BlockAction.REQUEUE || action == BlockAction.COMPLETE;
      case C -> false;
    };
  }

  /** Takes an event of the counted stage, and says whether it is a repeat. */
  boolean repeats(BlockAction action, long offset, long length) {
    int at = firstDueFrom(offset);
    // A request may have grown by a merge while it waited to be dispatched again.
    boolean repeats =
        at < due
            && dueOffsets[at] == offset
            && (action == BlockAction.ISSUE || dueEnds[at] == offset + length);
    settle(at, offset + length);
    log(offset, offset + length);
    return repeats;
  }

  /**
   * Takes an event that is needed but not counted.
   *
   * @param offset for a split, where the rest starts
   */
  void follow(BlockAction action, BlockLayerStage counted, long offset, long length) {
    if (action == (counted == BlockLayerStage.Q ? BlockAction.SPLIT : BlockAction.REQUEUE)) {
      expect(offset);
    } else if (action == BlockAction.COMPLETE || action == BlockAction.ISSUE) {
      settle(firstDueFrom(offset), offset + length);
      if (counted == BlockLayerStage.D) {
        log(offset, -(offset + length));
      }
    }
  }

  /** A repeat is due only if the I/O was counted before, and has not completed since. */
  private void expect(long offset) {
    for (long event = logged - 1; event >= Math.max(0, logged - REMEMBERED); event--) {
      int at = slot(event);
      long end = recent[at + 1];
      if (recent[at] <= offset && offset < Math.abs(end)) {
        if (due == REMEMBERED) {
          due = 0;
        }
        if (end > 0) {
          addDue(offset, end);
        }
        return;
      }
    }
  }

  private void addDue(long offset, long end) {
    int at = firstDueFrom(offset);
    if (at == due || dueOffsets[at] != offset) {
      if (due == dueOffsets.length) {
        dueOffsets = Arrays.copyOf(dueOffsets, 2 * due + 1);
        dueEnds = Arrays.copyOf(dueEnds, 2 * due + 1);
      }
      moveDue(at, at + 1);
    }
    dueOffsets[at] = offset;
    dueEnds[at] = end;
  }

  /** A range that has moved on will not be repeated. */
  private void settle(int first, long end) {
    int after = first;
    while (after < due && dueOffsets[after] < end) {
      after++;
    }
    if (after > first) {
      moveDue(after, first);
    }
  }

  private int firstDueFrom(long offset) {
    int found = Arrays.binarySearch(dueOffsets, 0, due, offset);
    return found < 0 ? -found - 1 : found;
  }

  /** Moves the entries from an index on, to open or close a gap. */
  private void moveDue(int from, int to) {
    System.arraycopy(dueOffsets, from, dueOffsets, to, due - from);
    System.arraycopy(dueEnds, from, dueEnds, to, due - from);
    due += to - from;
  }

  private void log(long start, long end) {
    int at = slot(logged++);
    if (at == recent.length) {
      recent = Arrays.copyOf(recent, 2 * at);
    }
    recent[at] = start;
    recent[at + 1] = end;
  }

  private static int slot(long event) {
    return 2 * (int) (event & (REMEMBERED - 1));
  }
}
