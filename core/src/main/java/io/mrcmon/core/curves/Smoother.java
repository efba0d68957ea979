package io.mrcmon.core.curves;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * The EWMA of one curve. Misses and references are smoothed apart and then divided, so that a
 * nearly empty epoch counts for little. A size that has just joined the curve gets its past by
 * interpolation.
 */
public final class Smoother {
  /** The paper's weight for the newest epoch (section 4). */
  public static final double WEIGHT = 0.2;

  /** Before any epoch. Its {@link #curve} gives the lifetime ratios in place of smoothed ones. */
  public static final Smoother EMPTY = new Smoother(0, new long[0], new double[0]);

  private final double references;
  private final long[] sizesBytes;
  private final double[] misses;

  private Smoother(double references, long[] sizesBytes, double[] misses) {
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
    return new Smoother(kept * references + WEIGHT * sample.epochReferences(), sizes, next);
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
      Point published =
          new Point(
              point.sizeBytes(),
              rounded(Math.min(1, smoothed)),
              rounded(lifetime),
              rounded(point.margin()),
              point.peakSizeBytes() == 0 ? null : point.peakSizeBytes());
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

    out.writeDouble(references);
    out.writeLongs(sizesBytes);
    out.writeDoubles(misses);
  }

  public static Smoother restore(StateReader in) {
    return new Smoother(in.readDouble(), in.readLongs(), in.readDoubles());
  }
}
