package io.mrcmon.core.models.minisim;

import static io.mrcmon.core.models.minisim.DistanceBuckets.COLD;
import static io.mrcmon.core.models.minisim.DistanceBuckets.LAST_LRU_HIT;
import static io.mrcmon.core.models.minisim.DistanceBuckets.STRATA;
import static io.mrcmon.core.models.minisim.SampledReferences.GROUPS;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;

/**
 * What the mini-caches of one size counted, by stratum and by group, and the estimates from that.
 *
 * <p>A sample's main error is that it holds too many references of one reuse distance and too few
 * of another. The LRU stack samples at a higher rate and knows the true mix better. So a mini-cache
 * supplies only the chance of a miss in each stratum of distance, and the stack supplies how many
 * references each stratum has (post-stratification).
 */
final class MissCounts {
  /**
   * An epoch may sample few references in a stratum, so this many are added at the lifetime's miss
   * ratio.
   */
  private static final double PRIOR_REFERENCES = 8;

  static final int CELLS = STRATA * GROUPS;

  /** By stratum and then group. */
  final long[] references;

  /** By cache, stratum and then group. */
  final long[] misses;

  // The same when the epoch began, summed over the groups.
  private final long[] referencesAtEpochStart;
  private final long[] missesAtEpochStart;

  MissCounts(int caches) {
    this(new long[CELLS], new long[caches * CELLS], new long[STRATA], new long[caches * STRATA]);
  }

  MissCounts(StateReader in) {
    this(in.readLongs(), in.readLongs(), in.readLongs(), in.readLongs());
  }

  private MissCounts(
      long[] references, long[] misses, long[] referencesAtEpochStart, long[] missesAtEpochStart) {
    this.references = references;
    this.misses = misses;
    this.referencesAtEpochStart = referencesAtEpochStart;
    this.missesAtEpochStart = missesAtEpochStart;
  }

  /** The counts of some of the caches. */
  MissCounts only(int[] caches) {
    return new MissCounts(
        references,
        rows(misses, CELLS, caches),
        referencesAtEpochStart,
        rows(missesAtEpochStart, STRATA, caches));
  }

  private static long[] rows(long[] table, int width, int[] wanted) {
    long[] rows = new long[wanted.length * width];
    Arrays.setAll(rows, cell -> table[wanted[cell / width] * width + cell % width]);
    return rows;
  }

  /** Misses over the rate: the paper's misses over expected references (section 3.1.1). */
  Estimate scaled(int cache, double rate) {
    long lifetime = 0;
    long epoch = 0;
    for (int cell = cache * STRATA; cell < (cache + 1) * STRATA; cell++) {
      lifetime += overGroups(misses, cell);
      epoch += overGroups(misses, cell) - missesAtEpochStart[cell];
    }
    double variance = variance(cache, new double[STRATA]) * (1 - rate) / (rate * rate);
    return new Estimate(lifetime / rate, epoch / rate, variance, 0, 0, false);
  }

  /**
   * The misses of re-references alone, given how many the stack saw in each stratum.
   *
   * @param stackRate at least {@code rate}
   */
  Estimate calibrated(int cache, double rate, double stackRate, double[] all, double[] inEpoch) {
    double[] chances = new double[STRATA];
    chances[COLD] = 1;
    double[] coldOnly = chances.clone();
    double lifetime = 0;
    double epoch = 0;
    for (int stratum = COLD + 1; stratum < STRATA; stratum++) {
      long seen = referencesIn(stratum);
      long missed = overGroups(misses, cache * STRATA + stratum);
      chances[stratum] = seen > 0 ? (double) missed / seen : stratum > LAST_LRU_HIT ? 1 : 0;
      lifetime += chances[stratum] * all[stratum];

      long epochSeen = seen - referencesAtEpochStart[stratum];
      long epochMissed = missed - missesAtEpochStart[cache * STRATA + stratum];
      double epochChance =
          (epochMissed + PRIOR_REFERENCES * chances[stratum]) / (epochSeen + PRIOR_REFERENCES);
      epoch += epochMissed / rate + epochChance * (inEpoch[stratum] - epochSeen / rate);
    }
    double shared = rate / stackRate;
    double variance =
        variance(cache, chances) * (1 - shared)
            + variance(cache, coldOnly) * shared * (1 - stackRate);
    return new Estimate(lifetime, epoch, variance / (rate * rate), 0, 0, false);
  }

  long referencesIn(int stratum) {
    return overGroups(references, stratum);
  }

  private static long overGroups(long[] counts, int row) {
    long sum = 0;
    for (int group = 0; group < GROUPS; group++) {
      sum += counts[row * GROUPS + group];
    }
    return sum;
  }

  /** The variance of the sampled misses that these chances by stratum do not explain. */
  private double variance(int cache, double[] chances) {
    double[] residuals = new double[GROUPS];
    for (int cell = 0; cell < CELLS; cell++) {
      residuals[cell % GROUPS] +=
          misses[cache * CELLS + cell] - chances[cell / GROUPS] * references[cell];
    }
    return SampledReferences.varianceOfSum(residuals);
  }

  void endEpoch() {
    Arrays.setAll(referencesAtEpochStart, this::referencesIn);
    Arrays.setAll(missesAtEpochStart, row -> overGroups(misses, row));
  }

  void save(StateWriter out) {
    out.writeLongs(references);
    out.writeLongs(misses);

    out.writeLongs(referencesAtEpochStart);
    out.writeLongs(missesAtEpochStart);
  }
}
