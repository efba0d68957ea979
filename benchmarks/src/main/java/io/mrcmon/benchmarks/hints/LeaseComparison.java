package io.mrcmon.benchmarks.hints;

import io.mrcmon.core.curves.PointSample;
import io.mrcmon.core.models.lease.Grouping;
import io.mrcmon.core.models.lease.LeaseBoundCurve;
import io.mrcmon.core.models.lease.LeaseLearner;
import io.mrcmon.core.models.lease.LeaseReport;
import io.mrcmon.core.models.lease.LeaseSpec;
import io.mrcmon.core.requests.References;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares OSL, VMIN and learned leases with fixed-size caches, on the traces that it is given. */
public final class LeaseComparison {
  private static final int[] PERCENTS_OF_FOOTPRINT = {2, 10, 30};
  private static final int EPOCHS = 50;

  private LeaseComparison() {}

  public static void main(String[] args) throws IOException {
    List<Recording> traces = new ArrayList<>();
    for (String argument : args) {
      traces.add(new Recording(argument));
    }
    Recording.header(
        "Trace",
        "Size",
        "LRU",
        "ARC",
        "OPT",
        "OSL",
        "VMIN",
        "OSL's peak",
        "OSL, 10% cap",
        "OSL by region");
    traces.forEach(LeaseComparison::compareBounds);
    Recording.header(
        "Trace", "Target", "Real size", "Leases", "LRU", "ARC", "Reported size", "Reported misses");
    for (Recording trace : traces) {
      Arrays.stream(PERCENTS_OF_FOOTPRINT).forEach(percent -> compareOnline(trace, percent));
    }
  }

  private static long blocks(Recording trace, int percent) {
    return (long) trace.footprint() * percent / 100;
  }

  private static void compareBounds(Recording trace) {
    long[] sizes =
        Arrays.stream(PERCENTS_OF_FOOTPRINT).mapToLong(percent -> blocks(trace, percent)).toArray();
    List<List<PointSample>> curves =
        Stream.of("osl", "vmin", "osl:cap=0.1", "osl:region=1MiB")
            .map(spec -> new LeaseBoundCurve(LeaseSpec.parse(spec), trace.blockSize))
            .map(model -> trace.curve(model, sizes).points())
            .toList();
    for (int i = 0; i < sizes.length; i++) {
      PointSample osl = curves.get(0).get(i);
      Recording.row(
          trace.name,
          PERCENTS_OF_FOOTPRINT[i] + "%",
          trace.missRatio("lru", sizes[i], 0),
          trace.missRatio("arc", sizes[i], 0),
          trace.missRatio("opt", sizes[i], 0),
          osl.misses() / trace.length(),
          curves.get(1).get(i).misses() / trace.length(),
          String.format(
              Locale.ROOT, "%.1f×", (double) osl.peakSizeBytes() / (double) osl.sizeBytes()),
          curves.get(2).get(i).misses() / trace.length(),
          curves.get(3).get(i).misses() / trace.length());
    }
  }

  /** Every cache starts empty in the first epoch that has leases, and is counted from there. */
  private static void compareOnline(Recording trace, int percent) {
    LeaseLearner learner = new LeaseLearner(Grouping.REGION, trace.blockSize);
    learner.aimAt(blocks(trace, percent) * trace.blockSize);
    int epoch = trace.length() / EPOCHS + 1;
    LeaseReport advice = learner.peek();
    UnsampledLeaseCache cache = new UnsampledLeaseCache(trace);
    int start = 0;
    for (int from = 0; from < trace.length(); from += epoch) {
      int to = Math.min(trace.length(), from + epoch);
      start = advice.predicted() == null ? to : start;
      cache.advice = advice;
      trace.feed(cache::add, from, to);
      trace.feed(learner::add, from, to);
      advice = learner.endEpoch();
    }
    double counted = trace.length() - start;
    long size = Math.round((double) cache.cost / counted);
    LeaseReport.Outcome reported = Objects.requireNonNull(advice.lifetime());
    Recording.row(
        trace.name,
        percent + "%",
        shareOfFootprint(trace, size),
        1 - (double) cache.hits / counted,
        trace.missRatio("lru", size, start),
        trace.missRatio("arc", size, start),
        shareOfFootprint(trace, reported.averageSizeBytes() / trace.blockSize),
        reported.missRatio());
  }

  private static String shareOfFootprint(Recording trace, long blocks) {
    return String.format(Locale.ROOT, "%.1f%%", 100.0 * (double) blocks / trace.footprint());
  }

  /** An unsampled lease cache that knows only what the tuning message says. */
  private static final class UnsampledLeaseCache {
    private final Recording trace;
    private final long[] expiries;
    private @Nullable LeaseReport advice;
    private long time;
    private long hits;
    private long cost;

    UnsampledLeaseCache(Recording trace) {
      this.trace = trace;
      expiries = new long[trace.footprint()];
    }

    void add(References run, int from, int to) {
      for (int i = from; i < to; i++, time++) {
        int id = trace.idOf(run.blocks[i]);
        if (expiries[id] >= time && time > 0) {
          hits++;
          cost -= expiries[id] - time;
        }
        long lease = leaseOf(run.blocks[i] * trace.blockSize).forHash(run.hashes[i]);
        expiries[id] = Math.min(time + lease, trace.length());
        cost += expiries[id] - time;
      }
    }

    private LeaseReport.Lease leaseOf(long address) {
      LeaseReport report = Objects.requireNonNull(advice);
      for (LeaseReport.Group group : report.groups()) {
        Long from = group.fromBytes();
        Long to = group.toBytes();
        if (from != null && to != null && address >= from && address < to) {
          return group.lease();
        }
      }
      return report.defaultLease();
    }
  }
}
