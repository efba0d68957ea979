package io.mrcmon.core.models.volume;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.support.units.Sizes;
import java.util.List;

/** The curves at one more block size, kept in step with the volume's first. */
final class SideBlockSize {
  private final Splitter splitter;
  private final PolicyCurves bank;
  private final String suffix;
  private int taken;

  SideBlockSize(SimulationPlan plan, Splitter splitter) {
    this.splitter = splitter;
    bank = new PolicyCurves(plan);
    String size = Sizes.format(plan.blockSize()).replace(" ", "");
    suffix = ":block=" + (Sizes.parse(size) == plan.blockSize() ? size : plan.blockSize());
  }

  PolicyCurves bank() {
    return bank;
  }

  List<CurveSample> sample() {
    return bank.sample(suffix);
  }

  /** Takes the batch's requests up to index {@code to}; at its end, makes ready for the next. */
  void catchUp(RequestBatch batch, int to, boolean atEnd, References run) {
    splitter.start(batch, taken, to);
    Splitter.Stop stop;
    do {
      stop = splitter.fill(run, References.CAPACITY, Long.MAX_VALUE);
      bank.add(run);
      Discard discard = stop == Splitter.Stop.DISCARD ? splitter.discard() : null;
      if (discard != null) {
        bank.discard(discard);
      }
    } while (stop != Splitter.Stop.END);
    taken = atEnd ? 0 : to;
  }
}
