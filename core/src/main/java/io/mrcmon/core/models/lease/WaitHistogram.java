package io.mrcmon.core.models.lease;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;

/**
 * How long one group's blocks waited for their next reference, in a stream.
 *
 * <p>A stream never shows which reference is a block's last. So each bin counts the reuses that
 * came at its ages and the time that blocks spent at those ages, whether or not their wait is over.
 * Summed up to a lease, these are the hits and the cost that the lease would have had lately.
 */
final class WaitHistogram {
  /** The longest lease. */
  static final int HORIZON = 1 << 30;

  /** Four bins a doubling. A lease is a bin's upper edge, which leaves a loop room to drift. */
  private static final IntervalBins BINS = new IntervalBins(2);

  private static final int FIELDS = 3;
  private static final int REUSES = 0;

  /** Waits that stopped in the bin, less those that started in it. */
  private static final int ENDS = 1;

  /** The ages at which they did so, likewise signed. */
  private static final int AGES = 2;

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
   * @param minReuses a bin with fewer, which have decayed away, offers no lease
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
      // Rounding in the signed sums must not make a hit free.
      cost = Math.max(cost + reuses, fitted + waiting * (double) lease);
      if (reuses >= minReuses) {
        candidates.add((int) lease, hits, cost);
      }
    }
    candidates.endGroup();
  }

  void save(StateWriter out) {
    out.writeDoubles(cells);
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
    int at = BINS.of(age) * FIELDS;
    if (at >= cells.length) {
      cells = Arrays.copyOf(cells, at + FIELDS);
    }
    return at;
  }
}
