package io.mrcmon.core.models.minisim;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.curves.CurveSource;
import io.mrcmon.core.curves.MissError;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Miss ratio curves from scaled-down caches (Waldspurger et al., "Cache Modeling and Optimization
 * using Miniature Simulations", section 3). LRU's curve comes from one sampled stack, which also
 * calibrates the other policies' mini-caches.
 *
 * <p>This class samples the references and passes them on. {@link WorkingRange} chooses the sizes,
 * {@link SizeStarter} adds them, {@link StackThinner} bounds the stack, and {@link Estimator} turns
 * the counts into curves.
 */
public final class MiniSimulation implements CurveSource {
  /**
   * Of the saved form. Version 1 does not state it, and starts with a positive number; later ones
   * start with minus this.
   */
  public static final int STATE_VERSION = 2;

  // Rates fall and sizes are dropped only at ticks. Those are counted in references, so that
  // batching cannot move them.
  private static final int MIN_TICK = References.CAPACITY;
  private static final int MAX_TICK = (int) WorkingRange.PERIOD / 2;

  private final SimulationPlan plan;
  private final StreamTotals totals;
  private final @Nullable LruStacks stacks;
  private final WorkingRange range;
  private final MiniCacheFeed feed;
  private final SizeStarter starter;
  private final LongPredicate kept = this::keeps;
  private long nextTick = MIN_TICK;

  public MiniSimulation(SimulationPlan plan) {
    this.plan = plan;
    totals = new StreamTotals(plan);
    range = new WorkingRange(plan);
    stacks = plan.buckets == null ? null : new LruStacks(plan, plan.buckets);
    feed = new MiniCacheFeed(stacks, plan.sharesCores());
    starter = new SizeStarter(plan, feed);
  }

  public SimulationPlan plan() {
    return plan;
  }

  public long references() {
    return totals.references();
  }

  public double footprintBlocks() {
    return totals.footprint.blocks();
  }

  /** The plan's sizes, or those of the grid that are in use. */
  public long[] sizesBlocks() {
    return plan.followsFootprint()
        ? SizeGrid.upTo(footprintBlocks(), this::reports)
        : plan.sizes.clone();
  }

  /**
   * Keeps the grid's sizes around this one, however large the footprint grows; 0 for none. It is
   * not saved.
   */
  public void keepSizesNear(long sizeBlocks) {
    range.setCacheBlocks(sizeBlocks);
  }

  @Override
  public void add(References run, int from, int to) {
    addTagged(run, from, to, null);
  }

  /**
   * Takes references {@code [from, to)}.
   *
   * @param patternTags one for each reference of the run, if the caches are partitioned by pattern
   */
  public void addTagged(References run, int from, int to, long @Nullable [] patternTags) {
    for (int start = from, end; start < to; start = end) {
      end = (int) Math.min(to, start + nextTick - totals.references());
      if (plan.isOneExactCache()) {
        Objects.requireNonNull(feed.find(plan.sizes[0]))
            .addAlone(run, start, end, totals.footprint);
      } else {
        end = plan.kinds().isEmpty() ? end : simulate(run, start, end, patternTags);
        totals.footprint.add(run, start, end);
        range.add(run, start, end);
      }
      totals.add(run, start, end);
      while (starter.isDue()) {
        starter.startDue(estimator().withoutEvictions(), stacks == null ? null : stacks.whole);
      }
      if (totals.references() == nextTick) {
        tick();
      }
    }
  }

  public void discard(Discard discard) {
    starter.unfilled.discard(discard);
    feed.settled().forEach(size -> size.caches().forEach(cache -> cache.discard(discard)));
  }

  /** Simulates up to {@code to}, or only until a size is due to start; returns where it ended. */
  private int simulate(References run, int from, int to, long @Nullable [] patternTags) {
    SampledReferences sample =
        SampledReferences.of(run, from, to, plan.sampler, threshold(), totals.lastBlock());
    if (patternTags != null) {
      sample.attachTags(patternTags);
    }
    int end = starter.add(sample, to);
    feed.add(sample);
    return end;
  }

  private long threshold() {
    return Math.max(feed.threshold(), starter.threshold());
  }

  private void tick() {
    feed.flush();
    long references = totals.references();
    if (references % WorkingRange.PERIOD == 0) {
      range.endPeriod(references, footprintBlocks());
    }
    feed.keepOnly(kept);
    feed.fitTo(footprintBlocks());
    if (stacks != null) {
      long smallest = range.smallestKept(footprintBlocks());
      StackThinner.thin(stacks.whole, plan.sampling(), smallest, footprintBlocks());
      rearrangeStacks();
    }
    starter.restart(kept, stacks, references);
    resumeWarmSizes();
    // A tick empties the backlog, so ticks are spaced to let about a run's worth of samples gather.
    long apart = MIN_TICK * Sampler.RANKS / Math.max(1, threshold());
    nextTick += Math.min(apart, Math.min(MAX_TICK, Math.max(MIN_TICK, references / 16)));
    nextTick = Math.min(nextTick, endOfPeriod());
  }

  private long endOfPeriod() {
    return (totals.references() / WorkingRange.PERIOD + 1) * WorkingRange.PERIOD;
  }

  private void rearrangeStacks() {
    if (stacks != null && plan.kinds().contains(PolicySpec.LRU)) {
      stacks.rearrange(range, totals);
    }
  }

  private void resumeWarmSizes() {
    long references = totals.references();
    for (MiniCachesOfSize warm; (warm = feed.warmedUp(references)) != null; ) {
      long size = warm.sizeBlocks;
      Estimate atZero =
          new Estimate((double) references, (double) totals.epochReferences(), 0, MissError.NONE);
      warm.resumeFrom(kind -> estimator().guess(kind, size, sizesBlocks(), atZero));
    }
  }

  private boolean reports(long sizeBlocks) {
    return keeps(sizeBlocks) && starter.isReady(sizeBlocks);
  }

  private boolean keeps(long sizeBlocks) {
    return range.keeps(sizeBlocks, footprintBlocks());
  }

  @Override
  public List<CurveSample> sample(long[] sizesBlocks) {
    long[] sizes =
        Arrays.stream(sizesBlocks)
            .filter(size -> Arrays.binarySearch(plan.sizes, size) >= 0 && reports(size))
            .toArray();
    feed.flush();
    Estimator estimator = estimator();
    return plan.kinds().stream()
        .map(kind -> estimator.curve(kind, sizes, totals.references(), totals.epochReferences()))
        .toList();
  }

  private Estimator estimator() {
    return new Estimator(
        plan,
        feed,
        stacks,
        starter.unfilled,
        footprintBlocks(),
        totals.coldMisses(),
        totals.certainMisses());
  }

  @Override
  public void endEpoch() {
    totals.endEpoch();
    starter.unfilled.endEpoch();
    feed.endEpoch();
    if (stacks != null) {
      stacks.endEpoch();
    }
  }

  @Override
  public void save(StateWriter out) {
    List<MiniCachesOfSize> sizes = feed.settled();
    out.writeLong(-STATE_VERSION);
    out.writeLong(nextTick);
    range.save(out);
    totals.save(out);
    out.writeInt(starter.nextSize);
    totals.footprint.save(out);
    starter.unfilled.save(out);
    if (stacks != null) {
      stacks.save(out);
    }
    out.writeInt(sizes.size());
    sizes.forEach(size -> size.save(out));
  }

  @Override
  public void restore(StateReader in) {
    restore(in, plan);
  }

  /** Restores from a simulation whose plan had the same sizes, and these kinds or more. */
  public void restore(StateReader in, SimulationPlan saved) {
    long first = in.readLong();
    int version =
        StateReader.checkVersion("a saved simulation", first > 0 ? 1 : (int) -first, STATE_VERSION);
    nextTick = version == 1 ? first : in.readLong();
    if (version > 1) {
      range.restore(in);
    }
    totals.restore(in);
    starter.nextSize = in.readInt();
    totals.footprint.restore(in);
    starter.unfilled.restore(in);
    if (saved.buckets != null) {
      (stacks != null ? stacks : new LruStacks(saved, saved.buckets)).restore(in, version);
    }
    feed.keepOnly(size -> false);
    feed.fitTo(footprintBlocks());
    for (int left = in.readCount(); left > 0; left--) {
      MiniCachesOfSize size = MiniCachesOfSize.restore(saved, plan, in, version);
      if (stacks != null && size.kinds().contains(PolicySpec.LRU)) {
        stacks.continueFrom(size.sizeBlocks, size.estimateAlone(), totals.coldMisses());
      } else if (!size.caches().isEmpty()) {
        feed.insert(size, null);
      }
    }
    if (version == 1) {
      range.startAt(totals.references());
      nextTick = Math.min(nextTick, endOfPeriod());
      rearrangeStacks();
    }
  }
}
