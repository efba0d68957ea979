package io.mrcmon.core.advice.closedloop;

import io.mrcmon.core.advice.Advisor;
import io.mrcmon.core.models.policy.AdaptiveCache;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.trials.Tuner;
import io.mrcmon.core.models.trials.TunerReport;
import io.mrcmon.core.models.trials.TunerReport.Scope;
import io.mrcmon.core.models.volume.ModelOptions;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.EpochCutter;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.table.BlockTable;
import io.mrcmon.core.support.table.Split;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs a full-size cache that applies each epoch's advice to the next epoch. */
public final class ClosedLoop {
  private final Iterable<RequestBatch> trace;
  private final ModelOptions options;
  private final Scope scope;

  /**
   * Prepares to simulate one volume.
   *
   * @param trace is read up to twice for each run
   * @param options its policies are those that the advice may switch to
   */
  public ClosedLoop(Iterable<RequestBatch> trace, ModelOptions options, Scope scope) {
    this.trace = trace;
    this.options = options;
    this.scope = scope;
  }

  public ClosedLoopResult run(PolicySpec own, long sizeBlocks) {
    int capacity = (int) Math.min(sizeBlocks, BlockTable.MAX_ENTRIES);
    List<FullCache> fixed = new ArrayList<>();
    fixedChoices(own).forEach(spec -> fixed.add(fullCache(spec, capacity, false)));
    FullCache tuned = scope == Scope.NONE ? fixed.get(0) : fullCache(own, capacity, slides(own));
    Tuner tuner = scope == Scope.NONE ? null : new Tuner(own, sizeBlocks, options.plan());
    Pass pass = new Pass(fixed, tuner, tuned, own);
    pass.run();

    // The best fixed split is known only from the whole curve, so it takes a second pass.
    Split split = tuner != null && slides(own) ? tuner.lifetimeSplit() : Split.NONE;
    if (!split.equals(Split.NONE)) {
      FullCache splitCache = fullCache(own, capacity, true);
      splitCache.cache.run(own, split);
      new Pass(List.of(splitCache), null, splitCache, own).run();
      fixed.add(splitCache);
    }
    FullCache best = Collections.min(fixed, Comparator.comparingLong(FullCache::misses));
    return new ClosedLoopResult(
        own.label(),
        sizeBlocks * options.blockSize(),
        pass.cutter.references(),
        tuned.misses(),
        fixed.get(0).misses(),
        best.misses(),
        best.describe(),
        pass.changes,
        pass.cutter.epoch() - 1);
  }

  private boolean slides(PolicySpec own) {
    return own.slides() && (scope == Scope.SLIDE || scope == Scope.ALL);
  }

  /** The untuned policy first. */
  private Set<PolicySpec> fixedChoices(PolicySpec own) {
    Set<PolicySpec> choices = new LinkedHashSet<>(List.of(own));
    if (scope != Scope.NONE && scope != Scope.SLIDE) {
      choices.addAll(own.candidates());
    }
    if (scope == Scope.POLICY || scope == Scope.ALL) {
      choices.addAll(Tuner.rivals(options.plan()));
    }
    return choices;
  }

  private FullCache fullCache(PolicySpec spec, int capacity, boolean splittable) {
    return new FullCache(new AdaptiveCache(spec, capacity, splittable), options.plan().writes());
  }

  /** One reading of the trace. With a tuner, {@code tuned} runs beside the fixed caches. */
  private final class Pass implements EpochCutter.Sink {
    private final EpochCutter cutter =
        new EpochCutter(options.splitter(), options.epochReferences(), options.epochMicros());
    private final List<FullCache> caches = new ArrayList<>();
    private final @Nullable Tuner tuner;
    private final AdaptiveCache tuned;
    private final PolicySpec own;
    private int changes;

    Pass(List<FullCache> fixed, @Nullable Tuner tuner, FullCache tuned, PolicySpec own) {
      caches.addAll(fixed);
      if (tuner != null) {
        caches.add(tuned);
      }
      this.tuner = tuner;
      this.tuned = tuned.cache;
      this.own = own;
    }

    void run() {
      References scratch = new References();
      trace.forEach(batch -> cutter.accept(batch, scratch, this));
    }

    @Override
    public void add(References run) {
      caches.forEach(cache -> cache.add(run));
      if (tuner != null) {
        tuner.add(run, 0, run.size);
      }
    }

    @Override
    public void discard(Discard discard) {
      caches.forEach(full -> full.cache.discard(discard));
      if (tuner != null) {
        tuner.discard(discard);
      }
    }

    @Override
    public void endEpoch() {
      if (tuner == null) {
        return;
      }
      if (cutter.references() >= Advisor.MIN_REFERENCES) {
        TunerReport.Step step = tuner.report().step(scope, own.label());
        PolicySpec policy = PolicySpec.parse(step.policy());
        changes += policy.equals(tuned.spec()) && step.split().equals(tuned.split()) ? 0 : 1;
        tuned.run(policy, step.split());
      }
      tuner.endEpoch();
    }
  }
}
