package io.mrcmon.core.models.lease;

import java.util.function.IntUnaryOperator;

/**
 * A way to choose leases with knowledge of a whole trace. Budgets must be given in rising order.
 */
interface LeaseBound {
  /**
   * Leases for a budget.
   *
   * @param hits that they earn
   * @param leaseAt the lease of each reference; valid for one pass through the trace, and only
   *     until the next plan is made
   */
  record Plan(double hits, IntUnaryOperator leaseAt) {}

  /** The best leases whose cost, in blocks times references, is within the budget. */
  Plan plan(double budget);

  /** The least cost at which only cold misses remain: the paper's fully reuse cache. */
  double fullReuseCost();
}
