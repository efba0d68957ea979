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
  public static final WindowCounts EMPTY = new WindowCounts(List.of(), 0, 0, true);

  private static final long HOUR_MICROS = 3_600_000_000L;

  /** A slot holds at most one part in this many of the window's time, and of its references. */
  private static final int PARTS = 48;

  /**
   * A longer window has up to this many slots of half an hour, so that its busiest hour can be
   * found.
   */
  private static final int MAX_TIME_PARTS = 336;

  private static final CountedSlot NONE = new CountedSlot(0, 0, 0, new long[0], new double[0]);

  /** By ascending time. All but the last are rounded. */
  private final List<CountedSlot> slots;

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
      List<CountedSlot> slots, long nowMicros, long windowMicros, boolean wholeLife) {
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
    return new WindowCounts(
        List.of(new CountedSlot(0, spanMicros, (double) references, sizesOf(sample), misses)),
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
      all.add(
          new CountedSlot(
              now - Math.min(durationMicros, slotMicros),
              now,
              (double) sample.epochReferences(),
              sizesOf(sample),
              misses));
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
    return new WindowCounts(merged, now, lengthMicros, wholeLife && now <= lengthMicros);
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
    double[] ratios = missRatios(curve, from, nowMicros);
    List<Point> points = new ArrayList<>();
    for (Point point : curve.points()) {
      points.add(point.withWindow(ratios[points.size()], point.margin()));
    }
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
    double[] ratios = missRatios(curve, end - HOUR_MICROS, end);
    List<Point> points = new ArrayList<>();
    for (Point point : curve.points()) {
      points.add(point.withWindow(ratios[points.size()], point.margin()));
    }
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
    double[] unrounded = in.readDoubles();
    System.arraycopy(unrounded, 0, last.misses(), 0, unrounded.length);
    return new WindowCounts(slots, nowMicros, 0, wholeLife);
  }

  private double referencesIn(long from, long to) {
    double references = 0;
    for (CountedSlot slot : slots) {
      references += slot.references() * slot.shareWithin(from, to);
    }
    return references;
  }

  private double[] missRatios(Curve curve, long from, long to) {
    long[] sizes = curve.points().stream().mapToLong(Point::sizeBytes).toArray();
    double[] misses = new double[sizes.length];
    slots.forEach(slot -> slot.addTo(misses, sizes, slot.shareWithin(from, to)));
    double references = referencesIn(from, to);
    return Arrays.stream(misses)
        .map(each -> Smoother.rounded(Math.min(1, each / references)))
        .toArray();
  }

  private static long[] sizesOf(CurveSample sample) {
    return sample.points().stream().mapToLong(PointSample::sizeBytes).toArray();
  }
}
