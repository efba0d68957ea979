package io.mrcmon.operators.flow;

import org.apache.flink.metrics.MetricGroup;

/** Where the job's own metrics are registered. */
public final class OperatorMetrics {
  private OperatorMetrics() {}

  /** The group that gives an operator's metrics the prefix {@code mrcmon}. */
  public static MetricGroup of(MetricGroup operator) {
    return operator.addGroup("mrcmon");
  }
}
