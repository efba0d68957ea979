package io.mrcmon.core.history;

import io.mrcmon.core.history.ReuseDistanceScan.Distance;
import io.mrcmon.core.models.counterstack.DistanceHistogram;
import io.mrcmon.core.models.counterstack.DistanceHistogram.HitCurve;
import io.mrcmon.core.models.counterstack.LruEstimate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A time slice of one volume, or of several that share an LRU cache and no blocks. The cache is
 * empty when the slice begins. A column belongs to the slice that holds its middle. Immutable.
 */
public final class Workload {
  /** The most intervals that a slice is cut into. */
  public static final int MAX_INTERVALS = 1_000_000;

  /** Bins of 0.2%, and exact up to 1,024 blocks. */
  private static final int HISTOGRAM_BITS = 9;

  private final List<ColumnRange> parts;
  private final long fromMicros;
  private final long toMicros;

  private Workload(List<Timeline> timelines, long fromMicros, long toMicros) {
    this.parts =
        timelines.stream().map(timeline -> ColumnRange.of(timeline, fromMicros, toMicros)).toList();
    this.fromMicros = fromMicros;
    this.toMicros = toMicros;
  }

  /** The whole of one or more volumes. One without times is spread evenly over the others' span. */
  public static Workload of(List<Timeline> timelines) {
    boolean timed = timelines.stream().anyMatch(Timeline::timed);
    List<Timeline> leading =
        timelines.stream().filter(timeline -> timeline.timed() == timed).toList();
    long from = leading.stream().mapToLong(Timeline::startMicros).min().orElseThrow();
    long to = leading.stream().mapToLong(Timeline::endMicros).max().orElseThrow();
    return new Workload(
        timelines.stream().map(t -> t.timed() ? t : t.stretched(from, to)).toList(), from, to);
  }

  /** The part within {@code [fromMicros, toMicros)}, which may be empty. */
  public Workload slice(long fromMicros, long toMicros) {
    long from = Math.min(this.toMicros, Math.max(this.fromMicros, fromMicros));
    return new Workload(timelines(), from, Math.max(from, Math.min(this.toMicros, toMicros)));
  }

  public List<Timeline> timelines() {
    return parts.stream().map(ColumnRange::timeline).toList();
  }

  /** Whether the axis is event time, rather than references. */
  public boolean timed() {
    return timelines().stream().anyMatch(Timeline::timed);
  }

  public long fromMicros() {
    return fromMicros;
  }

  public long toMicros() {
    return toMicros;
  }

  public long references() {
    return parts.stream().mapToLong(ColumnRange::references).sum();
  }

  /** The block sizes of the slice's columns, ascending. Results mean nothing if there are two. */
  public List<Integer> blockSizes() {
    return headings().map(ColumnLog.Heading::blockSize).distinct().sorted().toList();
  }

  /** This slice of one volume, cut wherever the block size changes. No part is without columns. */
  public List<Workload> byBlockSize() {
    ColumnRange part = parts.get(0);
    Timeline timeline = part.timeline();
    List<Workload> pieces = new ArrayList<>();
    long from = fromMicros;
    for (int i = part.from() + 1; i < part.to(); i++) {
      if (timeline.heading(i).blockSize() != timeline.heading(i - 1).blockSize()) {
        long cut =
            Math.min(
                timeline.middleMicros(i),
                Math.max(timeline.firstMicros(i), timeline.middleMicros(i - 1) + 1));
        pieces.add(slice(from, cut));
        from = cut;
      }
    }
    pieces.add(slice(from, toMicros));
    pieces.removeIf(piece -> piece.parts.get(0).from() == piece.parts.get(0).to());
    return pieces;
  }

  public SliceCounts counts() {
    return countsBy(Math.max(1, toMicros - fromMicros)).get(0);
  }

  /**
   * The counts of each interval from the slice's start, idle ones included; the last may be short.
   */
  public List<SliceCounts> countsBy(long intervalMicros) {
    int intervals = intervals(intervalMicros);
    long[] references = new long[intervals];
    double[] unique = new double[intervals];
    for (ColumnRange part : parts) {
      Timeline timeline = part.timeline();
      ColumnCursor cursor = timeline.cursor(part.from());
      for (int i = part.from(); i < part.to(); ) {
        int interval = intervalOf(timeline.middleMicros(i), intervalMicros);
        StackBands bands = new StackBands(timeline);
        for (;
            i < part.to() && intervalOf(timeline.middleMicros(i), intervalMicros) == interval;
            i++) {
          bands.advance(cursor.next(), i, (older, absorbed) -> {});
          references[interval] += timeline.references(i);
        }
        unique[interval] += bands.uniqueBlocks();
      }
    }
    List<SliceCounts> counts = new ArrayList<>(intervals);
    for (int i = 0; i < intervals; i++) {
      long from = fromMicros + i * intervalMicros;
      long to = i + 1 < intervals ? from + intervalMicros : toMicros;
      counts.add(
          new SliceCounts(from, to, references[i], Math.min(references[i], Math.round(unique[i]))));
    }
    return counts;
  }

  /** The LRU curve, with its lower and upper bounds. */
  public LruEstimate curve() {
    MergedColumnOrder schedule = new MergedColumnOrder(parts);
    CompletableFuture<HitCurve> nearest =
        CompletableFuture.supplyAsync(() -> hits(schedule, Distance.NEAREST));
    CompletableFuture<HitCurve> farthest =
        CompletableFuture.supplyAsync(() -> hits(schedule, Distance.FARTHEST));
    HitCurve likely = hits(schedule, Distance.LIKELY);
    int registers =
        headings()
            .mapToInt(ColumnLog.Heading::registers)
            .filter(count -> count > 0)
            .min()
            .orElse(0);
    long edgeReferences =
        timelines().stream()
            .mapToLong(t -> t.referencesAround(fromMicros) + t.referencesAround(toMicros))
            .sum();
    return new LruEstimate(
        references(), likely, nearest.join(), farthest.join(), registers, edgeReferences);
  }

  /** The likely hits if each volume's columns in this slice came later by its shift. */
  HitCurve likelyHits(List<Long> shiftsMicros) {
    List<ColumnRange> moved = new ArrayList<>();
    for (ColumnRange part : parts) {
      moved.add(
          new ColumnRange(
              part.timeline().shifted(shiftsMicros.get(moved.size())), part.from(), part.to()));
    }
    return hits(new MergedColumnOrder(moved), Distance.LIKELY);
  }

  List<ColumnRange> parts() {
    return parts;
  }

  int intervalOf(long micros, long intervalMicros) {
    return (int) ((micros - fromMicros) / intervalMicros);
  }

  int intervals(long intervalMicros) {
    long intervals = Math.max(0, toMicros - fromMicros - 1) / intervalMicros + 1;
    if (intervals > MAX_INTERVALS) {
      throw new IllegalArgumentException(
          intervals + " intervals are over the limit of " + MAX_INTERVALS);
    }
    return (int) intervals;
  }

  private Stream<ColumnLog.Heading> headings() {
    return parts.stream()
        .flatMap(
            part -> IntStream.range(part.from(), part.to()).mapToObj(part.timeline()::heading));
  }

  private HitCurve hits(MergedColumnOrder schedule, Distance distance) {
    DistanceHistogram histogram = new DistanceHistogram(HISTOGRAM_BITS);
    ReuseDistanceScan.run(
        schedule,
        distance,
        new ReuseDistanceScan.Reuses() {
          @Override
          public void at(int part, int column, double blocks, double hits) {
            histogram.add(blocks, hits);
          }

          @Override
          public void within(int part, int column, double limit, double hits) {
            histogram.spread(limit, hits);
          }
        });
    return histogram.cumulative((double) references());
  }
}
