package io.mrcmon.core.models.lease;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;

/**
 * How long one group's blocks waited for their next reference, in a stream.
 *
 * <p>In a stream, no reference is known to be a block's last. So for each range of ages, a bin
 * counts the reuses at those ages and the time that blocks spent at those ages, including blocks
 * that are still waiting. Summing the bins up to a lease gives the hits and the cost that the lease
 * would have had lately.
 */
final class WaitHistogram {
  /** The longest lease. */
  static final int HORIZON = 1 << 30;

  /**
   * Four bins a doubling. A lease is a bin's upper edge, so a loop still hits if its period grows a
   * little.
   */
  private static final IntervalBins BINS = new IntervalBins(2);

  private static final int FIELDS = 3;
  private static final int REUSES = 0;

  /** Waits that stopped in the bin, less those that started in it. */
  private static final int ENDS = 1;

  /** The sum of the ages at which waits stopped in the bin, less those at which they started. */
  private static final int AGES = 2;

  /** Room for ages of up to 512 comes at once, and after that for a doubling at a time. */
  private static final int FIRST_BINS = 32;

  private double[] cells = new double[0];

  /** Adds a part of one block's wait. */
  void addWait(long fromAge, long toAge, double weight) {
    if (toAge > fromAge) {
      addEnd(toAge, weight);
      if (fromAge > 0) {
        addEnd(fromAge, -weight);
      }
    }
  }

  void addReuse(long age, double weight) {
    if (age <= HORIZON) {
      int at = cellOf(age);
      cells[at + REUSES] += weight;
    }
  }

  void scale(double factor) {
    for (int i = 0; i < cells.length; i++) {
      cells[i] *= factor;
    }
  }

  void addAll(WaitHistogram other) {
    cells = Arrays.copyOf(cells, Math.max(cells.length, other.cells.length));
    for (int i = 0; i < other.cells.length; i++) {
      cells[i] += other.cells[i];
    }
  }

  /**
   * Adds this histogram as the candidates' next group.
   *
   * @param minReuses a bin whose reuses have decayed below this offers no lease
   */
  void offerTo(LeaseCandidates candidates, double minReuses) {
    double waiting = 0;
    for (int at = 0; at < cells.length; at += FIELDS) {
      waiting += cells[at + ENDS];
    }
    double hits = 0;
    double fitted = 0;
    double cost = 0;
    for (int at = 0; at < cells.length; at += FIELDS) {
      long lease = BINS.upperEdge(at / FIELDS);
      double reuses = cells[at + REUSES];
      hits += reuses;
      fitted += cells[at + AGES];
      waiting -= cells[at + ENDS];
      // Each hit costs at least 1, however the signed sums have been rounded.
      cost = Math.max(cost + reuses, fitted + waiting * (double) lease);
      if (reuses >= minReuses) {
        candidates.add((int) lease, hits, cost);
      }
    }
    candidates.endGroup();
  }

  void save(StateWriter out) {
    int used = cells.length;
    while (used > 0 && cells[used - 1] == 0) {
      used--;
    }
    out.writeDoubles(Arrays.copyOf(cells, (used + FIELDS - 1) / FIELDS * FIELDS));
  }

  void restore(StateReader in) {
    cells = in.readDoubles();
  }

  private void addEnd(long age, double weight) {
    long bounded = Math.min(age, HORIZON);
    int at = cellOf(bounded);
    cells[at + ENDS] += weight;
    cells[at + AGES] += weight * (double) bounded;
  }

  private int cellOf(long age) {
    int bin = BINS.of(age);
    if (bin * FIELDS >= cells.length) {
      cells = Arrays.copyOf(cells, Math.max(FIRST_BINS, (bin | 3) + 1) * FIELDS);
    }
    return bin * FIELDS;
  }
}
