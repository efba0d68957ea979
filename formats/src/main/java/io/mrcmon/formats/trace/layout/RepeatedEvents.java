package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.BlockLayerStage;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;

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

  /** For each offset at which a repeat is due, where the I/O ends. */
  private final NavigableMap<Long, Long> due = new TreeMap<>();

  /** Whether an event of this action can matter while the given stage is counted. */
  boolean needs(BlockAction action, BlockLayerStage counted) {
    return switch (counted) {
      case Q -> action == BlockAction.SPLIT || !due.isEmpty();
      case D -> action == BlockAction.REQUEUE || action == BlockAction.COMPLETE;
      case C -> false;
    };
  }

  /** Takes an event of the counted stage, and says whether it is a repeat. */
  boolean repeats(BlockAction action, long offset, long length) {
    boolean repeats = false;
    if (!due.isEmpty()) {
      Long end = due.get(offset);
      // A request may have grown by a merge while it waited to be dispatched again.
      repeats = end != null && (action == BlockAction.ISSUE || end == offset + length);
      settle(offset, length);
    }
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
      settle(offset, length);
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
        if (due.size() == REMEMBERED) {
          due.clear();
        }
        if (end > 0) {
          due.put(offset, end);
        }
        return;
      }
    }
  }

  /** A range that has moved on will not be repeated. */
  private void settle(long offset, long length) {
    if (!due.isEmpty() && offset + length > offset) {
      due.subMap(offset, offset + length).clear();
    }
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
