package io.mrcmon.core.models.volume;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.counterstack.CounterStackModel;
import io.mrcmon.core.models.minisim.SimulationPlan;
import io.mrcmon.core.models.volume.Sections.Section;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.sampling.Sampling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The models that follow one volume's references, and the options that each depends on. */
final class Models {
  /** The section whose loss means that the volume's references have changed their meaning. */
  static final String REFERENCES = "every model";

  private final ModelOptions options;
  private final PolicyCurves bank;
  private final List<SideBlockSize> sides = new ArrayList<>();
  private final @Nullable CounterStackModel counterStack;
  private final ReuseModels reuse;

  Models(String volume, ModelOptions options, Consumer<Column> columns) {
    this.options = options;
    bank = new PolicyCurves(options.plan());
    for (SimulationPlan plan : options.plans().subList(1, options.plans().size())) {
      sides.add(new SideBlockSize(plan, options.splitter(plan)));
    }
    counterStack =
        options.counterStack() == null
            ? null
            : new CounterStackModel(volume, options.blockSize(), options.counterStack(), columns);
    reuse = new ReuseModels(options.reuse(), options.plan());
  }

  ReuseModels reuse() {
    return reuse;
  }

  void add(References run) {
    bank.add(run);
    reuse.add(run);
    if (counterStack != null) {
      counterStack.add(run, 0, run.size);
    }
  }

  /** Brings the other block sizes up to a request of the batch. */
  void catchUp(RequestBatch batch, int to, boolean atEnd, References scratch) {
    for (int i = 0; i < sides.size(); i++) {
      sides.get(i).catchUp(batch, to, atEnd, scratch);
    }
  }

  void discard(Discard discard) {
    bank.discard(discard);
    reuse.discard(discard);
  }

  long footprintBytes() {
    return Math.round(bank.footprintBlocks()) * options.blockSize();
  }

  List<CurveSample> curves() {
    List<CurveSample> curves = new ArrayList<>(bank.sample(""));
    curves.addAll(reuse.curves(bank.sizesBlocks()));
    // Stack distances know nothing of invalidation or of writes that always miss.
    if (counterStack != null && options.plan().isPlain()) {
      curves.addAll(counterStack.sample(bank.sizesBlocks()));
    }
    sides.forEach(side -> curves.addAll(side.sample()));
    return curves;
  }

  List<CurveSample> bounds() {
    return reuse.bounds(bank.sizesBlocks());
  }

  Optional<Column> openColumn() {
    return counterStack == null ? Optional.empty() : counterStack.openColumn();
  }

  void endEpoch() {
    bank.endEpoch();
    reuse.endEpoch();
    sides.forEach(side -> side.bank().endEpoch());
    if (counterStack != null) {
      counterStack.endEpoch();
    }
  }

  List<Section> sections() {
    List<Section> sections = new ArrayList<>();
    Map<String, String> references = referenceBasis(options.plan());
    sections.add(new Section(REFERENCES, references, out -> {}, in -> {}));
    sections.add(
        new Section("the policies' curves", cacheBasis(options.plan()), bank::save, bank::restore));
    for (int i = 0; i < sides.size(); i++) {
      SimulationPlan plan = options.plans().get(i + 1);
      PolicyCurves side = sides.get(i).bank();
      String name = "the curves for blocks of " + plan.blockSize() + " bytes";
      sections.add(new Section(name, cacheBasis(plan), side::save, side::restore));
    }
    if (counterStack != null) {
      sections.add(
          new Section("the counter stack", references, counterStack::save, counterStack::restore));
    }
    sections.addAll(reuse.sections(references, cacheBasis(options.plan())));
    return sections;
  }

  /** The options that decide what a mini-cache sees and does. */
  Map<String, String> cacheBasis(SimulationPlan plan) {
    Sampling sampling = plan.sampling();
    Map<String, String> basis = referenceBasis(plan);
    basis.put("rate", sampling.rate() == Sampling.BY_SIZE ? "automatic" : "" + sampling.rate());
    basis.put("sampling", sampling.method().name().toLowerCase(Locale.ROOT));
    basis.put("write-policy", plan.writes().name().toLowerCase(Locale.ROOT));
    basis.put("discards", plan.discards() ? "invalidate" : "ignore");
    return basis;
  }

  /** The options that decide what a reference and its hash are. */
  private Map<String, String> referenceBasis(SimulationPlan plan) {
    Map<String, String> basis = new HashMap<>();
    basis.put("block-size", Integer.toString(plan.blockSize()));
    basis.put("ops", options.readsOnly() ? "reads" : "all");
    basis.put("seed", Long.toString(plan.sampling().seed()));
    return basis;
  }
}
