package io.mrcmon.core.models;

import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.models.real.RealCacheOptions;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.sampling.Sampling;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    ReuseOptions reuse,
    RealCacheOptions realCaches,
    CountedPeriod counted) {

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

  /** The options that decide what a reference and its hash are. Saved state holds these texts. */
  Map<String, String> ofReferences(SimulationPlan plan) {
    Map<String, String> options = new HashMap<>();
    options.put("block-size", Integer.toString(plan.blockSize()));
    options.put("ops", readsOnly ? "reads" : "all");
    options.put("seed", Long.toString(plan.sampling().seed()));
    return options;
  }

  /** The same, with those that decide which references are sampled. */
  Map<String, String> ofSamples(SimulationPlan plan) {
    Sampling sampling = plan.sampling();
    Map<String, String> options = ofReferences(plan);
    options.put("rate", sampling.rate() == Sampling.BY_SIZE ? "automatic" : "" + sampling.rate());
    options.put("sampling", sampling.method().name().toLowerCase(Locale.ROOT));
    return options;
  }

  /** The same, with those that decide what a mini-cache does. */
  Map<String, String> ofMiniCaches(SimulationPlan plan) {
    Map<String, String> options = ofSamples(plan);
    options.put("write-policy", plan.writes().name().toLowerCase(Locale.ROOT));
    options.put("discards", plan.discards() ? "invalidate" : "ignore");
    return options;
  }
}
