package io.mrcmon.core.history;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Sorts the columns of several volumes by time. Each column appears three times: at its opening,
 * its middle and its closing. These are the rows of the expanded matrix of section 5.4. At equal
 * times, the volume that is listed first comes first.
 */
final class MergedColumnOrder {
  static final int OPENING = 0;
  static final int MIDDLE = 1;
  static final int CLOSING = 2;
  static final int MOMENTS = 3;

  private final List<ColumnRange> parts;
  private final int[] partAt;
  private final int[][] positions;

  MergedColumnOrder(List<ColumnRange> parts) {
    this.parts = parts;
    positions = parts.stream().map(part -> new int[MOMENTS * part.size()]).toArray(int[][]::new);
    partAt = new int[Arrays.stream(positions).mapToInt(moments -> moments.length).sum()];
    int[] done = new int[parts.size()];
    long[] due = new long[parts.size()];
    PriorityQueue<Integer> waiting =
        new PriorityQueue<>(
            Comparator.<Integer>comparingLong(p -> due[p]).thenComparingInt(p -> p));
    for (int p = 0; p < parts.size(); p++) {
      if (parts.get(p).size() > 0) {
        due[p] = time(parts.get(p), 0);
        waiting.add(p);
      }
    }
    for (int position = 0; position < partAt.length; position++) {
      int p = waiting.remove();
      partAt[position] = p;
      positions[p][done[p]++] = position;
      if (done[p] < positions[p].length) {
        due[p] = time(parts.get(p), done[p]);
        waiting.add(p);
      }
    }
  }

  List<ColumnRange> parts() {
    return parts;
  }

  int size() {
    return partAt.length;
  }

  int partAt(int position) {
    return partAt[position];
  }

  int position(int part, int column, int moment) {
    return positions[part][MOMENTS * (column - parts.get(part).from()) + moment];
  }

  private static long time(ColumnRange part, int step) {
    int column = part.from() + step / MOMENTS;
    return switch (step % MOMENTS) {
      case OPENING -> part.timeline().firstMicros(column);
      case MIDDLE -> part.timeline().middleMicros(column);
      default -> part.timeline().lastMicros(column);
    };
  }
}
