package io.mrcmon.core.models.minisim;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.curves.CurveSource;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Miss ratio curves from scaled-down caches (Waldspurger et al., "Cache Modeling and Optimization
 * using Miniature Simulations", section 3). LRU's curve comes from one sampled stack, which also
 * calibrates the other policies' mini-caches.
 *
 * <p>This class samples the references and passes them on. {@link SizeStarter} adds sizes, {@link
 * StackThinner} bounds the stack, and {@link Estimator} turns the counts into curves.
 */
public final class MiniSimulation implements CurveSource {
  // Rates fall and sizes are dropped only at ticks. Those are counted in references, so that
  // batching cannot move them.
  private static final int MIN_TICK = References.CAPACITY;
  private static final int MAX_TICK = 128 * MIN_TICK;

  private final SimulationPlan plan;
  private final StreamTotals totals;
  private final @Nullable SampledStack stack;
  private final MiniCacheFeed feed;
  private final SizeStarter starter;
  private long nextTick = MIN_TICK;

  public MiniSimulation(SimulationPlan plan) {
    this.plan = plan;
    totals = new StreamTotals(plan);
    stack =
        plan.buckets == null
            ? null
            : new SampledStack(plan.buckets, plan.sampler, StackThinner.firstThreshold(plan));
    feed = new MiniCacheFeed(stack, plan.sharesCores());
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

  /** The plan's sizes, or the grid's for the footprint so far. */
  public long[] sizesBlocks() {
    return plan.sizesAt(footprintBlocks());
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
        feed.settled().get(0).addAlone(run, start, end, totals.footprint);
      } else {
        end = plan.kinds().isEmpty() ? end : simulate(run, start, end, patternTags);
        totals.footprint.add(run, start, end);
      }
      totals.add(run, start, end);
      while (starter.isDue()) {
        starter.startDue(estimator().withoutEvictions(), stack);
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
    // The backlog's limit follows the footprint, so that an idle volume holds next to nothing.
    feed.add(sample, (int) Math.min(References.CAPACITY, footprintBlocks() / 8));
    return end;
  }

  private long threshold() {
    return Math.max(feed.threshold(), starter.threshold());
  }

  private void tick() {
    feed.flush();
    feed.keepOnly(this::keeps);
    if (stack != null) {
      new StackThinner(stack, estimator()).thin();
    }
    // A tick empties the backlog, so ticks are spaced to let about a run's worth of samples gather.
    long apart = MIN_TICK * Sampler.RANKS / Math.max(1, threshold());
    nextTick += Math.min(apart, Math.min(MAX_TICK, Math.max(MIN_TICK, totals.references() / 16)));
  }

  private boolean keeps(long sizeBlocks) {
    return plan.keeps(sizeBlocks, footprintBlocks());
  }

  @Override
  public List<CurveSample> sample(long[] sizesBlocks) {
    long[] sizes =
        Arrays.stream(sizesBlocks)
            .filter(size -> Arrays.binarySearch(plan.sizes, size) >= 0 && keeps(size))
            .toArray();
    Estimator estimator = estimator();
    return plan.kinds().stream()
        .map(kind -> estimator.curve(kind, sizes, totals.references(), totals.epochReferences()))
        .toList();
  }

  private Estimator estimator() {
    return new Estimator(
        plan,
        feed,
        stack,
        starter.unfilled,
        footprintBlocks(),
        totals.coldMisses(),
        totals.certainMisses());
  }

  @Override
  public void endEpoch() {
    totals.endEpoch();
    starter.unfilled.endEpoch();
    feed.settled().forEach(MiniCachesOfSize::endEpoch);
    if (stack != null) {
      stack.endEpoch();
    }
  }

  @Override
  public void save(StateWriter out) {
    List<MiniCachesOfSize> sizes = feed.settled();
    out.writeLong(nextTick);
    totals.save(out);
    out.writeInt(starter.nextSize);
    totals.footprint.save(out);
    starter.unfilled.save(out);
    if (stack != null) {
      stack.save(out);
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
    nextTick = in.readLong();
    totals.restore(in);
    starter.nextSize = in.readInt();
    totals.footprint.restore(in);
    starter.unfilled.restore(in);
    if (saved.buckets != null) {
      (stack != null ? stack : new SampledStack(saved.buckets, saved.sampler, 1)).restore(in);
    }
    feed.settled().clear();
    for (int left = in.readCount(); left > 0; left--) {
      MiniCachesOfSize size = MiniCachesOfSize.restore(saved, plan, in);
      if (!size.caches().isEmpty()) {
        feed.insert(size);
      }
    }
  }
}
