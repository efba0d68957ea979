package io.mrcmon.core.models.lease;

import java.util.Arrays;

/**
 * The leases that each group could get, shortest first, with the hits and the cost of each
 * (algorithm 1). A cost is in blocks times references.
 */
final class LeaseCandidates {
  /** The candidate that stands for a lease of 0. */
  static final int NONE = -1;

  private int[] leases = new int[16];
  private double[] hits = new double[16];
  private double[] costs = new double[16];
  private int[] starts = new int[16];
  private int size;
  private int groups;

  /** Adds a longer lease to the open group. */
  void add(int lease, double leaseHits, double leaseCost) {
    if (size == leases.length) {
      leases = Arrays.copyOf(leases, 2 * size);
      hits = Arrays.copyOf(hits, 2 * size);
      costs = Arrays.copyOf(costs, 2 * size);
    }
    leases[size] = lease;
    hits[size] = leaseHits;
    costs[size++] = leaseCost;
  }

  void endGroup() {
    if (++groups == starts.length) {
      starts = Arrays.copyOf(starts, 2 * groups);
    }
    starts[groups] = size;
  }

  int groups() {
    return groups;
  }

  int lease(int candidate) {
    return candidate == NONE ? 0 : leases[candidate];
  }

  double hits(int candidate) {
    return candidate == NONE ? 0 : hits[candidate];
  }

  double cost(int candidate) {
    return candidate == NONE ? 0 : costs[candidate];
  }

  double costOfLongestLeases() {
    double sum = 0;
    for (int group = 0; group < groups; group++) {
      sum += starts[group + 1] > starts[group] ? costs[starts[group + 1] - 1] : 0;
    }
    return sum;
  }

  /** The profit per unit of cost of going from one lease of a group to a longer one. */
  double ppuc(int from, int to) {
    return (hits(to) - hits(from)) / (cost(to) - cost(from));
  }

  /** The group's longer lease with the highest PPUC, the shortest of equals; else {@link #NONE}. */
  int bestAfter(int group, int current) {
    int best = NONE;
    double bestPpuc = 0;
    for (int to = current == NONE ? starts[group] : current + 1; to < starts[group + 1]; to++) {
      double ppuc = ppuc(current, to);
      if (ppuc > bestPpuc) {
        best = to;
        bestPpuc = ppuc;
      }
    }
    return best;
  }
}
