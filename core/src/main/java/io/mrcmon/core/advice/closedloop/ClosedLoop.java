package io.mrcmon.core.advice.closedloop;

import io.mrcmon.core.models.ModelOptions;
import io.mrcmon.core.models.policy.AdaptiveCache;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.trials.Tuner;
import io.mrcmon.core.models.trials.TunerReport.Scope;
import io.mrcmon.core.requests.EpochCutter;
import io.mrcmon.core.requests.ReferenceSink;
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
    List<ReferenceSink> sinks = new ArrayList<>(fixed);
    FullCache tuned = fixed.get(0);
    AdviceFollower follower = null;
    if (scope != Scope.NONE) {
      tuned = fullCache(own, capacity, slides(own));
      follower = new AdviceFollower(new Tuner(own, sizeBlocks, options.plan()), tuned.cache, scope);
      sinks.addAll(List.of(tuned, follower));
    }
    EpochCutter epochs = readTrace(ReferenceSink.of(sinks));

    // The best fixed split is known only from the whole curve, so it takes a second pass.
    Split split = follower != null && slides(own) ? follower.tuner.lifetimeSplit() : Split.NONE;
    if (!split.equals(Split.NONE)) {
      FullCache splitCache = fullCache(own, capacity, true);
      splitCache.cache.run(own, split);
      readTrace(splitCache);
      fixed.add(splitCache);
    }
    FullCache best = Collections.min(fixed, Comparator.comparingLong(FullCache::misses));
    return new ClosedLoopResult(
        own.label(),
        sizeBlocks * options.blockSize(),
        epochs.references(),
        tuned.misses(),
        fixed.get(0).misses(),
        best.misses(),
        best.describe(),
        follower == null ? 0 : follower.changes(),
        epochs.epoch() - 1,
        null);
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

  /** Returns the cutter, which has counted the references and epochs. */
  private EpochCutter readTrace(ReferenceSink sink) {
    EpochCutter cutter =
        new EpochCutter(options.splitter(), options.epochReferences(), options.epochMicros());
    References scratch = new References();
    trace.forEach(batch -> cutter.accept(batch, scratch, sink));
    return cutter;
  }
}
