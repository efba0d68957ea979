package io.mrcmon.formats.trace.layout;

import java.io.IOException;
import java.util.Arrays;

/**
 * Puts the events of one blktrace stream in the order of their times. {@code blktrace -o -} writes
 * each CPU's buffer as it fills, so events are held until those of other CPUs have had their turn.
 */
final class TimeOrder {
  /** An event is this many words, of which the first is its time. */
  private static final int WORDS = 4;

  /** Half are passed on when this many are held. blktrace buffers 44,000 for each CPU. */
  private static final int INDEX_BITS = 20;

  /** A live stream's events wait two seconds. blktrace empties its buffers twice a second. */
  private static final int TICKS = 8;

  /** Takes events in order. */
  interface Output {
    void accept(long time, long second, long third, long fourth) throws IOException;
  }

  private final Output output;
  private final long[] newestAtTick = new long[TICKS];
  private long[] events = new long[16 * WORDS];
  private int count;
  private boolean sorted = true;
  private long newest = Long.MIN_VALUE;
  private long passed = Long.MIN_VALUE;
  private long late;
  private int tick;

  TimeOrder(Output output) {
    this.output = output;
    Arrays.fill(newestAtTick, Long.MIN_VALUE);
  }

  void add(long time, long second, long third, long fourth) throws IOException {
    if (count == 1 << INDEX_BITS) {
      sort();
      pass(count / 2);
    } else if (count * WORDS == events.length) {
      events = Arrays.copyOf(events, 4 * events.length);
    }
    int at = WORDS * count++;
    events[at] = time;
    events[at + 1] = second;
    events[at + 2] = third;
    events[at + 3] = fourth;
    sorted &= time >= newest;
    newest = Math.max(newest, time);
    late += time < passed ? 1 : 0;
  }

  /** Passes on the events that have waited long enough on a live stream. */
  void tick() throws IOException {
    passUntil(newestAtTick[tick]);
    newestAtTick[tick] = newest;
    tick = (tick + 1) % TICKS;
  }

  void finish() throws IOException {
    passUntil(Long.MAX_VALUE);
  }

  /** How many events came after later ones had been passed on. */
  long late() {
    return late;
  }

  private void passUntil(long time) throws IOException {
    sort();
    int due = 0;
    while (due < count && events[WORDS * due] <= time) {
      due++;
    }
    pass(due);
  }

  private void pass(int due) throws IOException {
    int done = 0;
    try {
      while (done < due) {
        int at = WORDS * done++;
        passed = events[at];
        output.accept(events[at], events[at + 1], events[at + 2], events[at + 3]);
      }
    } finally {
      count -= done;
      System.arraycopy(events, WORDS * done, events, 0, WORDS * count);
    }
  }

  /** Sorts by each time's rank, which leaves room in a long for the event's index. */
  private void sort() {
    if (sorted) {
      return;
    }
    long[] times = new long[count];
    Arrays.setAll(times, i -> events[WORDS * i]);
    Arrays.sort(times);
    long[] keys = new long[count];
    Arrays.setAll(
        keys, i -> (long) Arrays.binarySearch(times, events[WORDS * i]) << INDEX_BITS | i);
    Arrays.sort(keys);
    long[] unsorted = Arrays.copyOf(events, WORDS * count);
    for (int i = 0; i < count; i++) {
      int from = (int) keys[i] & ((1 << INDEX_BITS) - 1);
      System.arraycopy(unsorted, WORDS * from, events, WORDS * i, WORDS);
    }
    sorted = true;
  }
}
