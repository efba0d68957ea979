package io.mrcmon.core.models.volume;

import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.requests.Splitter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is modelled for every volume.
 *
 * @param plans one for each block size; the first defines the volume's references and epochs
 * @param counterStack null to run none
 */
public record ModelOptions(
    List<SimulationPlan> plans,
    boolean readsOnly,
    long epochReferences,
    long epochMicros,
    @Nullable CounterStackOptions counterStack,
    ReuseOptions reuse) {

  public SimulationPlan plan() {
    return plans.get(0);
  }

  public int blockSize() {
    return plan().blockSize();
  }

  /** A splitter for the first block size. */
  public Splitter splitter() {
    return splitter(plan());
  }

  Splitter splitter(SimulationPlan plan) {
    return new Splitter(plan.blockSize(), readsOnly, plan.discards(), plan.sampling().seed());
  }
}
