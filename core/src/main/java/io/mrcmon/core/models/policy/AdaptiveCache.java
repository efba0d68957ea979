package io.mrcmon.core.models.policy;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.Split;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A cache whose policy, parameters and split can all change while it runs. */
public final class AdaptiveCache implements Cache {
  private final int capacity;
  private final boolean splittable;
  private PolicySpec spec;
  private Split split = Split.NONE;
  private Policy policy;
  private @Nullable LongConsumer evictionListener;

  /**
   * Makes an empty cache.
   *
   * @param splittable whether to run on SLIDE lists where the policy can, at a byte an entry
   */
  public AdaptiveCache(PolicySpec spec, int capacityBlocks, boolean splittable) {
    this.capacity = capacityBlocks;
    this.splittable = splittable;
    this.spec = spec;
    policy = create(spec);
  }

  /**
   * Changes what the cache runs, keeping every resident block. Another policy learns only the order
   * of those blocks: counts and ghosts are lost.
   */
  public void run(PolicySpec nextSpec, Split nextSplit) {
    boolean slides = splittable && nextSpec.slides();
    if (!slides && !nextSplit.equals(Split.NONE)) {
      throw new IllegalArgumentException("this " + nextSpec.name() + " cache cannot be split");
    }
    if (!nextSpec.name().equals(spec.name())) {
      Policy next = create(nextSpec);
      policy.forEachResident(next::access);
      policy = next;
    } else if (!nextSpec.equals(spec)) {
      policy.configure(nextSpec);
    }
    if (slides) {
      policy.split(nextSplit);
    }
    spec = nextSpec;
    split = nextSplit;
  }

  public PolicySpec spec() {
    return spec;
  }

  public Split split() {
    return split;
  }

  /** Sets a listener that is told each block that is evicted. */
  public void onEviction(LongConsumer listener) {
    evictionListener = listener;
    policy.onEviction(listener);
  }

  @Override
  public boolean access(long block, boolean mayRepeat, long patternTag) {
    return policy.access(block, mayRepeat, patternTag);
  }

  @Override
  public void invalidate(long block) {
    policy.invalidate(block);
  }

  @Override
  public void forEachTracked(LongConsumer action) {
    policy.forEachTracked(action);
  }

  @Override
  public void save(StateWriter out) {
    out.writeString(spec.label());
    out.writeInt(split.hashThreshold());
    out.writeDouble(split.alphaShare());
    policy.save(out);
  }

  @Override
  public void restore(StateReader in) {
    run(PolicySpec.parse(in.readString()), new Split(in.readInt(), in.readDouble()));
    policy.restore(in);
  }

  private Policy create(PolicySpec next) {
    Policy made =
        splittable && next.slides() ? next.createSliding(capacity) : next.create(capacity);
    if (evictionListener != null) {
      made.onEviction(evictionListener);
    }
    return made;
  }
}
