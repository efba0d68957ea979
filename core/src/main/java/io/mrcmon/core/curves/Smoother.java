package io.mrcmon.core.curves;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The EWMA of one curve. Misses and references are smoothed apart and then divided, so that a
 * nearly empty epoch counts for little. A size that has just joined the curve gets its past by
 * interpolation.
 */
public final class Smoother {
  /** The paper's weight for the newest epoch (section 4). */
  public static final double WEIGHT = 0.2;

  /** Before any epoch. Its {@link #curve} gives the lifetime ratios in place of smoothed ones. */
  public static final Smoother EMPTY =
      new Smoother(0, new long[0], new double[0], FadingErrors.NONE);

  /**
   * Starts the saved form. Version 1 has no errors, and starts with the references, which are never
   * negative.
   */
  private static final double VERSION_2 = -2;

  private final double references;
  private final long[] sizesBytes;
  private final double[] misses;

  /** Null after a restore from version 1. */
  private final @Nullable FadingErrors errors;

  private Smoother(
      double references, long[] sizesBytes, double[] misses, @Nullable FadingErrors errors) {
    this.errors = errors;
    this.references = references;
    this.sizesBytes = sizesBytes;
    this.misses = misses;
  }

  /** One step of the average. */
  public static double blend(double past, double epoch) {
    return (1 - WEIGHT) * past + WEIGHT * epoch;
  }

  /**
   * The weight that the past keeps after an epoch. An epoch shorter than a full one takes less from
   * it.
   */
  public static double kept(long references, long fullEpoch) {
    return StrictMath.pow(1 - WEIGHT, Math.min(1, (double) references / fullEpoch));
  }

  /** The state after one more epoch. */
  public Smoother with(CurveSample sample) {
    return with(sample, 1);
  }

  /** The same, where an epoch of under {@code fullEpoch} references ages the past only in part. */
  public Smoother with(CurveSample sample, long fullEpoch) {
    double kept = kept(sample.epochReferences(), fullEpoch);
    if (sample.epochReferences() == 0 && references > 0) {
      return this;
    }
    boolean first = references == 0;
    List<PointSample> points = sample.points();
    long[] sizes = points.stream().mapToLong(PointSample::sizeBytes).toArray();
    double[] next = new double[sizes.length];
    for (int i = 0; i < sizes.length; i++) {
      double earlier = first ? 0 : Polyline.at(sizesBytes, misses, references, sizes[i]);
      next[i] = kept * earlier + WEIGHT * points.get(i).epochMisses();
    }
    FadingErrors nextErrors =
        FadingErrors.of(sample, point -> errorAt(point).blend(kept, point.epochError(), WEIGHT));
    return new Smoother(
        kept * references + WEIGHT * sample.epochReferences(), sizes, next, nextErrors);
  }

  /**
   * The error of the smoothed misses. Where that was not saved, the lifetime's margin stands in.
   */
  private MissError errorAt(PointSample point) {
    MissError own =
        errors == null
            ? MissError.ofBias(point.margin() * references)
            : errors.at(point.sizeBytes());
    double interpolated = Polyline.doubtAt(sizesBytes, misses, references, point.sizeBytes());
    return interpolated == 0 ? own : own.plus(MissError.ofBias(interpolated));
  }

  /** The published form of a sample, which must be the last one given to {@link #with}. */
  public Curve curve(CurveSample sample) {
    List<Point> points = new ArrayList<>();
    for (PointSample point : sample.points()) {
      double lifetime = sample.references() == 0 ? 1 : point.misses() / sample.references();
      double smoothed =
          references == 0
              ? lifetime
              : Polyline.at(sizesBytes, misses, references, point.sizeBytes()) / references;
      double recentMargin =
          references == 0 ? point.margin() : Math.min(1, errorAt(point).halfWidth() / references);
      Point published =
          new Point(
              point.sizeBytes(),
              rounded(Math.min(1, smoothed)),
              rounded(lifetime),
              rounded(lifetime),
              rounded(point.margin()),
              rounded(recentMargin),
              rounded(point.margin()),
              point.peakSizeBytes() == 0 ? null : point.peakSizeBytes(),
              null,
              null,
              null,
              null);
      DeviceLoad load = point.load();
      points.add(load == null ? published : published.with(load));
    }
    return new Curve(
        sample.policy(),
        sample.kind(),
        sample.references(),
        sample.bound(),
        sample.notes(),
        LowerHull.sizes(points),
        points,
        sample.noCache(),
        null);
  }

  /** Six decimals: far finer than any margin, and half the size in JSON. */
  public static double rounded(double ratio) {
    return Math.rint(ratio * 1e6) / 1e6 + 0.0;
  }

  public void save(StateWriter out) {

    if (errors != null) {
      out.writeDouble(VERSION_2);
    }
    out.writeDouble(references);
    out.writeLongs(sizesBytes);
    out.writeDoubles(misses);
    if (errors != null) {
      errors.save(out);
    }
  }

  public static Smoother restore(StateReader in) {
    double first = in.readDouble();
    boolean hasErrors = first == VERSION_2;
    double references = hasErrors ? in.readDouble() : first;
    long[] sizes = in.readLongs();
    return new Smoother(
        references, sizes, in.readDoubles(), hasErrors ? FadingErrors.restore(sizes, in) : null);
  }
}
