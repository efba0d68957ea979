package io.mrcmon.core.models.minisim;

import static io.mrcmon.core.models.minisim.DistanceBuckets.COLD;
import static io.mrcmon.core.models.minisim.DistanceBuckets.LAST_LRU_HIT;
import static io.mrcmon.core.models.minisim.DistanceBuckets.STRATA;
import static io.mrcmon.core.models.minisim.SampledReferences.GROUPS;

import io.mrcmon.core.curves.MissError;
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

  // The same when the epoch began.
  private final long[] referencesAtEpochStart;
  private final long[] missesAtEpochStart;

  MissCounts(int caches) {
    this(new long[CELLS], new long[caches * CELLS], new long[CELLS], new long[caches * CELLS]);
  }

  /** Version 1 has no groups at the epoch's start. */
  static MissCounts restore(StateReader in, int version) {
    long[] references = in.readLongs();
    long[] misses = in.readLongs();
    return version == 1
        ? new MissCounts(
            references,
            misses,
            inGroups(in.readLongs(), references),
            inGroups(in.readLongs(), misses))
        : new MissCounts(
            references, misses, minus(references, in.readLongs()), minus(misses, in.readLongs()));
  }

  /** Divides each total among the groups as their later counts are divided. */
  private static long[] inGroups(long[] totals, long[] later) {
    long[] cells = new long[later.length];
    for (int row = 0; row < totals.length; row++) {
      long left = totals[row];
      long laterLeft = overGroups(later, row);
      for (int cell = row * GROUPS; laterLeft > 0; cell++) {
        cells[cell] = Math.round((double) left * later[cell] / laterLeft);
        left -= cells[cell];
        laterLeft -= later[cell];
      }
    }
    return cells;
  }

  private static long[] minus(long[] counts, long[] part) {
    long[] rest = new long[counts.length];
    Arrays.setAll(rest, cell -> counts[cell] - part[cell]);
    return rest;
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
        references, rows(misses, caches), referencesAtEpochStart, rows(missesAtEpochStart, caches));
  }

  private static long[] rows(long[] table, int[] wanted) {
    long[] rows = new long[wanted.length * CELLS];
    Arrays.setAll(rows, cell -> table[wanted[cell / CELLS] * CELLS + cell % CELLS]);
    return rows;
  }

  /** Misses over the rate: the paper's misses over expected references (section 3.1.1). */
  Estimate scaled(int cache, double rate) {
    long lifetime = 0;
    long epoch = 0;
    for (int cell = cache * STRATA; cell < (cache + 1) * STRATA; cell++) {
      lifetime += overGroups(misses, cell);
      epoch += overGroups(misses, cell) - overGroups(missesAtEpochStart, cell);
    }
    double variance = variance(cache, new double[STRATA]) * (1 - rate) / (rate * rate);
    MissError epochError =
        epochError(cache, new double[STRATA], rate).plus(MissError.ofUnseen(1 / rate - 1));
    return new Estimate(lifetime / rate, epoch / rate, variance, epochError);
  }

  /**
   * The misses of re-references alone, given how many the stack saw in each stratum.
   *
   * @param stackRate at least {@code rate}
   * @param all by stratum
   * @param inEpoch by stratum and then group
   */
  Estimate calibrated(int cache, double rate, double stackRate, double[] all, double[] inEpoch) {
    double[] chances = new double[STRATA];
    chances[COLD] = 1;
    double[] coldOnly = chances.clone();
    double[] epochChances = chances.clone();
    double[] stackMisses = new double[GROUPS];
    double chanceVariance = 0;
    double lifetime = 0;
    double epoch = 0;
    for (int stratum = COLD + 1; stratum < STRATA; stratum++) {
      long seen = referencesIn(stratum);
      long missed = overGroups(misses, cache * STRATA + stratum);
      chances[stratum] = seen > 0 ? (double) missed / seen : stratum > LAST_LRU_HIT ? 1 : 0;
      lifetime += chances[stratum] * all[stratum];

      long epochSeen = seen - overGroups(referencesAtEpochStart, stratum);
      long epochMissed = missed - overGroups(missesAtEpochStart, cache * STRATA + stratum);
      double chance =
          (epochMissed + PRIOR_REFERENCES * chances[stratum]) / (epochSeen + PRIOR_REFERENCES);
      double unsampled = -epochSeen / rate;
      for (int group = 0; group < GROUPS; group++) {
        unsampled += inEpoch[stratum * GROUPS + group];
        stackMisses[group] += chance * inEpoch[stratum * GROUPS + group];
      }
      epochChances[stratum] = chance;
      epoch += epochMissed / rate + chance * unsampled;
      chanceVariance += unsampled * unsampled * chance * (1 - chance) / (epochSeen + 1);
    }
    MissError epochError =
        epochError(cache, epochChances, rate)
            .plus(MissError.ofGroups(stackMisses, Math.sqrt(1 - stackRate)))
            .plus(MissError.ofNoise(chanceVariance))
            .plus(MissError.ofUnseen(1 / stackRate - 1));
    double shared = rate / stackRate;
    double variance =
        variance(cache, chances) * (1 - shared)
            + variance(cache, coldOnly) * shared * (1 - stackRate);
    return new Estimate(lifetime, epoch, variance / (rate * rate), epochError);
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

  /** The error of the epoch's misses that these chances do not explain, scaled up. */
  private MissError epochError(int cache, double[] chances, double rate) {
    double[] residuals = new double[GROUPS];
    for (int cell = 0; cell < CELLS; cell++) {
      long missed = misses[cache * CELLS + cell] - missesAtEpochStart[cache * CELLS + cell];
      residuals[cell % GROUPS] +=
          missed - chances[cell / GROUPS] * (references[cell] - referencesAtEpochStart[cell]);
    }
    return MissError.ofGroups(residuals, Math.sqrt(1 - rate) / rate);
  }

  void endEpoch() {
    System.arraycopy(references, 0, referencesAtEpochStart, 0, CELLS);
    System.arraycopy(misses, 0, missesAtEpochStart, 0, misses.length);
  }

  void save(StateWriter out) {
    out.writeLongs(references);
    out.writeLongs(misses);

    out.writeLongs(minus(references, referencesAtEpochStart));
    out.writeLongs(minus(misses, missesAtEpochStart));
  }
}
