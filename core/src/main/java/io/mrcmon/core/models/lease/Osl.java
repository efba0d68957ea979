package io.mrcmon.core.models.lease;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Optimal steady-state leases (algorithm 2). Each step lengthens the lease with the highest profit
 * per unit of cost, so one run through rising budgets gives the whole curve.
 */
final class Osl {
  /** The step that the budget cannot pay for in full. */
  record PartialStep(int group, int lease, double share, double hits) {}

  private record Step(int group, int candidate, double ppuc) {}

  private static final Comparator<Step> BEST_FIRST =
      (a, b) -> a.ppuc == b.ppuc ? a.group - b.group : Double.compare(b.ppuc, a.ppuc);

  private final LeaseCandidates candidates;
  private final int[] assigned;
  private final PriorityQueue<Step> steps = new PriorityQueue<>(BEST_FIRST);
  private double hits;
  private double cost;

  Osl(LeaseCandidates candidates) {
    this.candidates = candidates;
    assigned = new int[candidates.groups()];
    Arrays.fill(assigned, LeaseCandidates.NONE);
    for (int group = 0; group < assigned.length; group++) {
      offerStep(group);
    }
  }

  /** Takes the best steps for as long as the total cost stays within the budget. */
  void spend(double budget) {
    for (Step step = steps.peek(); step != null; step = steps.peek()) {
      if (cost + costOf(step) > budget) {
        return;
      }
      steps.remove();
      cost += costOf(step);
      hits += hitsOf(step);
      assigned[step.group] = step.candidate;
      offerStep(step.group);
    }
  }

  /** After {@link #spend}: how much of the next step the rest would buy. Null if none is left. */
  @Nullable PartialStep partialStep(double budget) {
    Step step = steps.peek();
    if (step == null) {
      return null;
    }
    double share = (budget - cost) / costOf(step);
    return new PartialStep(
        step.group, candidates.lease(step.candidate), share, share * hitsOf(step));
  }

  int lease(int group) {
    return candidates.lease(assigned[group]);
  }

  double hits() {
    return hits;
  }

  double cost() {
    return cost;
  }

  private double costOf(Step step) {
    return candidates.cost(step.candidate) - candidates.cost(assigned[step.group]);
  }

  private double hitsOf(Step step) {
    return candidates.hits(step.candidate) - candidates.hits(assigned[step.group]);
  }

  private void offerStep(int group) {
    int best = candidates.bestAfter(group, assigned[group]);
    if (best != LeaseCandidates.NONE) {
      steps.add(new Step(group, best, candidates.ppuc(assigned[group], best)));
    }
  }
}
