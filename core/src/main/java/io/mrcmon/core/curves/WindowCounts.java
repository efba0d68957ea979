package io.mrcmon.core.curves;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One curve's counts over the planning window, in slots. Neighbouring epochs share a slot while
 * that stays short and holds a small share of the references. So a burst gets slots of its own, and
 * little depends on the one slot that the window's edge cuts. Instances never change.
 */
public final class WindowCounts {
  public static final WindowCounts EMPTY =
      new WindowCounts(List.of(), ErrorCancellation.NONE, 0, 0, true);

  private static final long HOUR_MICROS = 3_600_000_000L;

  /** A slot holds at most one part in this many of the window's time, and of its references. */
  private static final int PARTS = 48;

  /**
   * A longer window has up to this many slots of half an hour, so that its busiest hour can be
   * found.
   */
  private static final int MAX_TIME_PARTS = 336;

  private static final CountedSlot NONE =
      new CountedSlot(0, 0, 0, new long[0], new double[0], new double[0]);

  /** By ascending time. All but the last are rounded. */
  private final List<CountedSlot> slots;

  private final ErrorCancellation cancellation;

  /** The event time since the curve began. */
  private final long nowMicros;

  private final long windowMicros;
  private final boolean wholeLife;

  /**
   * The hour of the window that has the most references.
   *
   * @param endedMicrosAgo before the last reference
   */
  public record BusiestHour(long endedMicrosAgo, Curve curve) {}

  private WindowCounts(
      List<CountedSlot> slots,
      ErrorCancellation cancellation,
      long nowMicros,
      long windowMicros,
      boolean wholeLife) {
    this.cancellation = cancellation;
    this.slots = slots;
    this.nowMicros = nowMicros;
    this.windowMicros = windowMicros;
    this.wholeLife = wholeLife;
  }

  /**
   * Starts from what a curve counted before a sample's epoch, for state that has no window.
   *
   * @param spanMicros the time over which those counts are taken to be spread, and so to fade
   */
  public static WindowCounts before(CurveSample sample, long spanMicros) {
    long references = sample.references() - sample.epochReferences();
    if (references <= 0 || sample.points().isEmpty()) {
      return EMPTY;
    }
    double[] misses =
        sample.points().stream()
            .mapToDouble(
                point ->
                    Math.max(
                        0, Math.min((double) references, point.misses() - point.epochMisses())))
            .toArray();
    double[] doubts =
        sample.points().stream().mapToDouble(point -> point.margin() * references).toArray();
    return new WindowCounts(
        List.of(
            new CountedSlot(0, spanMicros, (double) references, sizesOf(sample), misses, doubts)),
        new ErrorCancellation(
            FadingErrors.of(sample, point -> MissError.ofBias(point.margin() * references)),
            doubts),
        spanMicros,
        0,
        true);
  }

  /**
   * The counts after one more epoch.
   *
   * @param durationMicros with the idle time before the epoch; 0 without times
   */
  public WindowCounts with(CurveSample sample, long durationMicros, long lengthMicros) {
    long now = nowMicros + durationMicros;
    long slotMicros =
        Math.max(lengthMicros / MAX_TIME_PARTS, Math.min(lengthMicros / PARTS, HOUR_MICROS / 2));
    List<CountedSlot> all = new ArrayList<>(slots);
    all.removeIf(slot -> slot.toMicros() < now - lengthMicros);
    if (sample.epochReferences() > 0 && !sample.points().isEmpty()) {
      double[] misses = sample.points().stream().mapToDouble(PointSample::epochMisses).toArray();
      double[] doubts =
          sample.points().stream().mapToDouble(point -> point.epochError().halfWidth()).toArray();
      all.add(
          new CountedSlot(
              now - Math.min(durationMicros, slotMicros),
              now,
              (double) sample.epochReferences(),
              sizesOf(sample),
              misses,
              doubts));
    }
    // Without times the window is the whole life, so there is nothing to cut off.
    double most =
        now == 0
            ? Double.MAX_VALUE
            : all.stream().mapToDouble(CountedSlot::references).sum() / PARTS;
    List<CountedSlot> merged = new ArrayList<>();
    for (CountedSlot slot : all) {
      int last = merged.size() - 1;
      if (last >= 0
          && slot.toMicros() - merged.get(last).fromMicros() <= slotMicros
          && slot.references() + merged.get(last).references() <= most) {
        merged.set(last, merged.get(last).plus(slot));
      } else {
        merged.add(slot);
      }
    }
    for (int i = 0; i < merged.size() - 1; i++) {
      merged.set(i, merged.get(i).rounded());
    }
    double kept = StrictMath.exp(-(double) durationMicros / (double) lengthMicros);
    return new WindowCounts(
        merged,
        cancellation.with(sample, kept),
        now,
        lengthMicros,
        wholeLife && now <= lengthMicros);
  }

  /**
   * Fills in a published curve's window. Its sample must be the last one given to {@link #with}.
   */
  public Curve addTo(Curve curve) {
    Double seconds = nowMicros == 0 ? null : Math.min(nowMicros, windowMicros) / 1e6;
    long from = nowMicros - windowMicros;
    double references = referencesIn(from, nowMicros);
    if (wholeLife || references == 0) {
      return curve.withWindow(
          new Window(wholeLife ? curve.references() : 0, seconds, wholeLife), curve.points());
    }
    List<Point> points = pointsIn(curve, from, nowMicros);
    return curve.withWindow(new Window(Math.round(references), seconds, false), points);
  }

  /**
   * Empty while the window covers no more than an hour.
   *
   * @param curve the published one, whose sizes the hour's curve gets
   */
  public Optional<BusiestHour> busiestHour(Curve curve) {
    long first = Math.max(0, nowMicros - windowMicros);
    if (nowMicros - first <= HOUR_MICROS || slots.isEmpty()) {
      return Optional.empty();
    }
    long end = 0;
    double most = 0;
    for (CountedSlot slot : slots) {
      long to = Math.max(first + HOUR_MICROS, slot.toMicros());
      double references = referencesIn(to - HOUR_MICROS, to);
      if (references > most) {
        most = references;
        end = to;
      }
    }
    if (most == 0) {
      return Optional.empty();
    }
    List<Point> points = pointsIn(curve, end - HOUR_MICROS, end);
    Window hour = new Window(Math.round(most), HOUR_MICROS / 1e6, false);
    return Optional.of(new BusiestHour(nowMicros - end, curve.withWindow(hour, points)));
  }

  public void save(StateWriter out) {
    out.writeLong(nowMicros);
    out.writeBoolean(wholeLife);
    out.writeInt(slots.size());
    CountedSlot before = NONE;
    for (CountedSlot slot : slots) {
      slot.save(out, before);
      before = slot;
    }
    out.writeDoubles(before.misses());
    out.writeDoubles(before.doubts());
    cancellation.save(out);
  }

  public static WindowCounts restore(StateReader in) {
    long nowMicros = in.readLong();
    boolean wholeLife = in.readBoolean();
    List<CountedSlot> slots = new ArrayList<>();
    CountedSlot last = NONE;
    for (int left = in.readCount(); left > 0; left--) {
      last = CountedSlot.restore(in, last);
      slots.add(last);
    }
    // The last slot is still growing, and rounding it at every epoch would add up.
    for (double[] counts : List.of(last.misses(), last.doubts())) {
      System.arraycopy(in.readDoubles(), 0, counts, 0, counts.length);
    }
    return new WindowCounts(slots, ErrorCancellation.restore(in), nowMicros, 0, wholeLife);
  }

  private double referencesIn(long from, long to) {
    double references = 0;
    for (CountedSlot slot : slots) {
      references += slot.references() * slot.shareWithin(from, to);
    }
    return references;
  }

  /** The curve's points, with the ratios and margins of a period in place of the window's. */
  private List<Point> pointsIn(Curve curve, long from, long to) {
    long[] sizes = curve.points().stream().mapToLong(Point::sizeBytes).toArray();
    double[] misses = new double[sizes.length];
    double[] doubts = new double[sizes.length];
    double[] interpolated = new double[sizes.length];
    for (CountedSlot slot : slots) {
      double share = slot.shareWithin(from, to);
      slot.addTo(misses, sizes, share);
      slot.addDoubtsTo(doubts, sizes, share);
      if (!Arrays.equals(slot.sizesBytes(), sizes)) {
        Arrays.setAll(
            interpolated, i -> interpolated[i] + share * slot.interpolationDoubt(sizes[i]));
      }
    }
    double references = referencesIn(from, to);
    // Less cancels in a part of the window than in all of it.
    double shorter = Math.sqrt(referencesIn(nowMicros - windowMicros, nowMicros) / references);
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < sizes.length; i++) {
      double doubt =
          doubts[i] * Math.min(1, shorter * cancellation.shareLeftAt(sizes[i])) + interpolated[i];
      points.add(
          curve
              .points()
              .get(i)
              .withWindow(
                  Smoother.rounded(Math.min(1, misses[i] / references)),
                  Smoother.rounded(Math.min(1, doubt / references))));
    }
    return points;
  }

  private static long[] sizesOf(CurveSample sample) {
    return sample.points().stream().mapToLong(PointSample::sizeBytes).toArray();
  }
}
