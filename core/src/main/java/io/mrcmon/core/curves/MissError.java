package io.mrcmon.core.curves;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How far an estimated number of misses may be from the truth, in a form that can be added up over
 * epochs. The same blocks are sampled in every epoch, so errors do not simply average out: each
 * group of the sample keeps its own sum. Every term is in misses, at 95% confidence. Instances
 * never change.
 */
public final class MissError {
  /** The groups into which a sample is split. */
  public static final int GROUPS = 8;

  /** The 97.5th percentile of Student's t with the groups' seven degrees of freedom. */
  public static final double T_95 = 2.365;

  // The terms that follow the groups' deviations.
  private static final int IF_SMALLER = GROUPS;
  private static final int IF_LARGER = GROUPS + 1;
  private static final int NOISE = GROUPS + 2;
  private static final int UNSEEN = GROUPS + 3;
  private static final int TERMS = GROUPS + 4;

  public static final MissError NONE = new MissError(new float[TERMS]);

  private final float[] terms;

  private MissError(float[] terms) {
    this.terms = terms;
  }

  /** The error of {@code scale} times the sum of the groups' misses. */
  public static MissError ofGroups(double[] misses, double scale) {
    double mean = 0;
    for (double each : misses) {
      mean += each / GROUPS;
    }
    float[] terms = new float[TERMS];
    for (int group = 0; group < GROUPS; group++) {
      terms[group] =
          (float) (T_95 * Math.sqrt(GROUPS / (GROUPS - 1.0)) * scale * (misses[group] - mean));
    }
    return new MissError(terms);
  }

  /** An error that may point the same way in every epoch. */
  public static MissError ofBias(double misses) {
    return ofSize(misses, misses);
  }

  /**
   * An error that recurs in every epoch: the change in misses if the cache is really smaller, and
   * if it is larger.
   */
  public static MissError ofSize(double ifSmaller, double ifLarger) {
    float[] terms = new float[TERMS];
    terms[IF_SMALLER] = (float) ifSmaller;
    terms[IF_LARGER] = (float) ifLarger;
    return new MissError(terms);
  }

  /** An error that is drawn afresh in every epoch. */
  public static MissError ofNoise(double variance) {
    return of(NOISE, T_95 * Math.sqrt(Math.max(0, variance)));
  }

  /**
   * The doubt that is left when the groups agree because they saw next to nothing. By the rule of
   * three, that many samples may have been missed by chance.
   *
   * @param missesPerSample how many unsampled misses each sampled one stands for
   */
  public static MissError ofUnseen(double missesPerSample) {
    return of(UNSEEN, 3 * missesPerSample);
  }

  private static MissError of(int term, double value) {
    float[] terms = new float[TERMS];
    terms[term] = (float) value;
    return new MissError(terms);
  }

  /** The error of the sum of two counts. */
  public MissError plus(MissError other) {
    return blend(1, other, 1);
  }

  /** The error of a multiple of the count. */
  public MissError times(double factor) {
    return blend(factor, NONE, 0);
  }

  /** The error of a weighted sum of two counts. */
  MissError blend(double weight, MissError other, double otherWeight) {
    float[] sum = new float[TERMS];
    for (int term = 0; term < NOISE; term++) {
      sum[term] = (float) (weight * terms[term] + otherWeight * other.terms[term]);
    }
    sum[NOISE] =
        (float) Math.sqrt(square(weight * terms[NOISE]) + square(otherWeight * other.terms[NOISE]));
    sum[UNSEEN] = (float) Math.max(weight * terms[UNSEEN], otherWeight * other.terms[UNSEEN]);
    return new MissError(sum);
  }

  /** With 95% confidence, the true misses are within this many of the estimate. */
  public double halfWidth() {
    double squares =
        Math.max(square(terms[IF_SMALLER]), square(terms[IF_LARGER])) + square(terms[NOISE]);
    for (int group = 0; group < GROUPS; group++) {
      squares += square(terms[group]);
    }
    return Math.max(Math.sqrt(squares), terms[UNSEEN]);
  }

  private static double square(double value) {
    return value * value;
  }

  /** Most terms of most errors are zero, so only the others are written. */
  public void save(StateWriter out) {
    int present = 0;
    for (int term = 0; term < TERMS; term++) {
      present |= terms[term] == 0 ? 0 : 1 << term;
    }
    out.writeInt(present);
    for (float term : terms) {
      if (term != 0) {
        out.writeInt(Float.floatToIntBits(term));
      }
    }
  }

  public static MissError restore(StateReader in) {
    int present = in.readInt();
    float[] terms = new float[TERMS];
    for (int term = 0; term < TERMS; term++) {
      terms[term] = (present >> term & 1) == 0 ? 0 : Float.intBitsToFloat(in.readInt());
    }
    return new MissError(terms);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof MissError error)) {
      return false;
    }
    // Unlike Arrays.equals, this takes minus zero for zero.
    return IntStream.range(0, TERMS).allMatch(term -> terms[term] == error.terms[term]);
  }

  @Override
  public int hashCode() {
    return Double.hashCode(halfWidth());
  }

  @Override
  public String toString() {
    return "±" + halfWidth();
  }
}
