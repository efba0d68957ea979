package io.mrcmon.core.models.pattern;

import io.mrcmon.core.requests.Labels;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/** What references are classified by: a program counter, a file or a run of addresses. */
abstract class Context {
  /** The weight of each new measurement in the period's exponential average. */
  private static final double PERIOD_WEIGHT = 0.25;

  long id;
  String label = "";

  /** The pattern of its last reference. */
  AccessPattern pattern = AccessPattern.OTHER;

  /** In the volume's references; 0 until a reuse has been seen. */
  double period;

  /** Recent references; older epochs count for less. */
  double references;

  /** Makes this object a new context, so that a full table allocates nothing. */
  final void reuseAs(long newId) {
    id = newId;
    label = "";
    pattern = AccessPattern.OTHER;
    period = 0;
    references = 0;
    clear();
  }

  final void measurePeriod(double interval) {
    period = period == 0 ? interval : period + PERIOD_WEIGHT * (interval - period);
  }

  String name(int blockSize) {
    return Labels.name(label, id);
  }

  abstract void clear();

  abstract void save(StateWriter out);

  abstract void restore(StateReader in);
}
