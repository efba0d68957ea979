package io.mrcmon.core.models.real;

import io.mrcmon.core.models.real.miniature.Counts;
import io.mrcmon.core.models.real.miniature.DeviceRequest;
import io.mrcmon.core.models.real.miniature.Extrapolation;
import io.mrcmon.core.models.real.miniature.Ledger;
import io.mrcmon.core.models.real.miniature.Miniature;
import io.mrcmon.core.models.real.spec.RealCache;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The miniatures of one cache's settings, at each size.
 *
 * <p>A large cache is sampled at a low rate, so its miniature sees little until the volume has
 * touched much data. But a cache that has never run short of room acts as any larger one. So the
 * smallest such miniature, which has the best sample, stands in for all above it. Small miniatures
 * are kept for that purpose alone, until they fill. dm-cache does not quite act alike at all sizes,
 * so for a chosen size it gets miniatures of that very size at higher rates.
 */
final class SizeLadder {
  /** Half-octave steps from 16 MiB to 64 TiB. */
  private static final List<Long> GRID =
      IntStream.rangeClosed(0, 44).mapToObj(step -> (2L + step % 2) << (23 + step / 2)).toList();

  private static final long FIRST_STAND_IN_BYTES = 64L << 20;

  /**
   * At one rate for all sizes, each costs as much as the next. So those above this start when
   * needed.
   */
  private static final long STARTED_AT_ONCE_BYTES = 4L << 30;

  // A grid size is dropped once a full cache holds this many times as much. Small sizes have the
  // highest rates, and so take most of the time.
  private static final int OCTAVE_REACH = 64;
  private static final int HALF_OCTAVE_REACH = 16;

  /** Sizes near the knee stay too, unless they are so small that nobody buys them. */
  private static final long SMALLEST_KEPT_FOR_KNEE = 512L << 20;

  /** The knee is the smallest size with this share of the largest size's hits. */
  private static final double KNEE_SHARE = 0.8;

  /** bcache fills at any size if data is rewritten, so its curve ends at this many footprints. */
  private static final int MAX_FOOTPRINTS = 8;

  final RealCacheSpec spec;

  private final Feeder feeder;
  private final Sampling sampling;
  private final NavigableSet<Long> chosen = new TreeSet<>();
  private final boolean hasGrid;
  private final long gridFromBytes;

  /** By ascending size, and within a size by descending rate. */
  private final List<Miniature> rungs = new ArrayList<>();

  SizeLadder(RealCacheSpec spec, Feeder feeder, Sampling sampling, WantedSizes wanted) {
    this.spec = spec;
    this.feeder = feeder;
    this.sampling = sampling;
    hasGrid = wanted.hasGrid();
    gridFromBytes = wanted.gridFromBytes();
    wanted.chosenBytes().stream().filter(spec::allows).forEach(chosen::add);
    NavigableSet<Long> sizes = new TreeSet<>(chosen);
    boolean alike = feeder.front.actsAlikeUntilFull();
    sizes.addAll(hasGrid ? firstGridSizes() : alike ? standInSizes() : List.of());
    for (long size : sizes) {
      if (!alike && chosen.contains(size)) {
        for (double rate = 1; rate > rateOf(size); rate /= 4) {
          start(size, rate);
        }
      } else if (size == sizes.first() && rateOf(size) < 1) {
        start(size, 1);
      }
      start(size, rateOf(size));
    }
  }

  /** The sizes to report: the chosen ones, and the grid as far as a larger cache could differ. */
  List<Long> sizes(long footprintBytes) {
    NavigableSet<Long> sizes = new TreeSet<>(chosen);
    boolean level = false;
    for (Miniature rung : rungs) {
      if (hasGrid && !isOversampled(rung)) {
        long size = rung.sizeBytes();
        sizes.add(size);
        // The second size that never filled shows that the curve is level.
        if (size >= footprintBytes
            && (level
                || (spec.cache() == RealCache.BCACHE && size / MAX_FOOTPRINTS >= footprintBytes))) {
          break;
        }
        level = !standIn(size).wasConstrained();
      }
    }
    return List.copyOf(sizes);
  }

  /** Whether {@link #at} can answer for a size, which may be another ladder's. */
  boolean covers(long sizeBytes) {
    if (!spec.allows(sizeBytes) || rungs.isEmpty()) {
      return false;
    }
    Miniature standIn = standIn(sizeBytes);
    return standIn.sizeBytes() == sizeBytes
        || (standIn.sizeBytes() < sizeBytes && !standIn.wasConstrained());
  }

  /** The estimate for one of the {@link #sizes}. */
  Extrapolation at(long sizeBytes, Function<Ledger, Counts> period) {
    return feeder.extrapolate(standIn(sizeBytes), spec, sizeBytes, period);
  }

  /** The requests alone, with no cache. */
  Extrapolation fullStream(Function<Ledger, Counts> period) {
    return Extrapolation.uncached(period.apply(feeder.all));
  }

  /** Whether a cache of one of the {@link #sizes} has run short of room. */
  boolean hasFilled(long sizeBytes) {
    return standIn(sizeBytes).hasFilled();
  }

  /** Whether one of the {@link #sizes} began as a copy of a smaller cache. */
  boolean startedAsCopy(long sizeBytes) {
    List<Long> first = firstGridSizes();
    return !chosen.contains(sizeBytes) && sizeBytes > first.get(first.size() - 1);
  }

  /** Drops the stand-ins that have filled, and starts the next size if it will soon be needed. */
  void review() {
    dropIf(
        rung ->
            isOversampled(rung)
                ? rung.wasConstrained()
                    || (double) rung.spentSectors() * DeviceRequest.SECTOR_BYTES
                        > rung.sizeBytes() * rateOf(rung.sizeBytes())
                : !hasGrid && !chosen.contains(rung.sizeBytes()) && rung.wasConstrained());
    if (hasGrid) {
      startCopyIfDue();
    }
  }

  /**
   * Drops the grid's sizes that are far below the footprint, unless they are near the knee or near
   * {@code ownBytes}.
   */
  void thinGrid(long ownBytes) {
    List<Miniature> filled =
        rungs.stream().filter(rung -> hasGrid && rung.wasConstrained()).toList();
    double heldBytes = filled.stream().mapToDouble(Miniature::heldBytes).max().orElse(0);
    List<Miniature> small =
        filled.stream()
            .filter(
                rung -> {
                  long size = rung.sizeBytes();
                  int reach = Long.bitCount(size) == 1 ? OCTAVE_REACH : HALF_OCTAVE_REACH;
                  return (double) size * reach < heldBytes
                      && !chosen.contains(size)
                      && !isNear(size, ownBytes);
                })
            .toList();
    if (!small.isEmpty()) {
      double enough = KNEE_SHARE * hitRatio(filled.get(filled.size() - 1));
      long knee =
          filled.stream()
              .filter(rung -> hitRatio(rung) >= enough)
              .findFirst()
              .map(Miniature::sizeBytes)
              .orElse(0L);
      dropIf(
          rung ->
              small.contains(rung)
                  && (rung.sizeBytes() < SMALLEST_KEPT_FOR_KNEE
                      || !isNear(rung.sizeBytes(), knee)));
    }
  }

  void save(StateWriter out) {
    out.writeInt(rungs.size());
    for (Miniature rung : rungs) {
      out.writeLong(rung.sizeBytes());
      out.writeDouble(rung.rate());
      rung.save(out);
    }
  }

  void restore(StateReader in) {
    rungs.forEach(feeder::remove);
    rungs.clear();
    for (int left = in.readCount(); left > 0; left--) {
      start(in.readLong(), in.readDouble()).restore(in);
    }
  }

  private Miniature standIn(long sizeBytes) {
    if (chosen.contains(sizeBytes) && !feeder.front.actsAlikeUntilFull()) {
      return rungs.stream().filter(rung -> rung.sizeBytes() == sizeBytes).findFirst().orElseThrow();
    }
    Miniature largest = rungs.get(0);
    for (int i = 1; i < rungs.size() && rungs.get(i).sizeBytes() <= sizeBytes; i++) {
      // At the same rate a smaller cache has no better sample, so the size's own miniature is used.
      if (largest.wasConstrained() || largest.rate() == rungs.get(i).rate()) {
        largest = rungs.get(i);
      }
    }
    return largest;
  }

  private void dropIf(Predicate<Miniature> unneeded) {
    for (int i = rungs.size() - 1; i >= 0; i--) {
      if (unneeded.test(rungs.get(i))) {
        feeder.remove(rungs.remove(i));
      }
    }
  }

  private double hitRatio(Miniature rung) {
    return 1 - feeder.extrapolate(rung, spec, rung.sizeBytes(), Ledger::life).outcome().missRatio();
  }

  private static boolean isNear(long sizeBytes, long otherBytes) {
    return sizeBytes >= otherBytes / 4 && sizeBytes / 4 <= otherBytes;
  }

  private void startCopyIfDue() {
    int top = rungs.size() - 1;
    while (!GRID.contains(rungs.get(top).sizeBytes())) {
      top--;
    }
    Miniature largest = rungs.get(top);
    int next = GRID.indexOf(largest.sizeBytes()) + 1;
    if (next < GRID.size() && 4 * largest.heldBytes() > largest.sizeBytes()) {
      StateWriter contents = new StateWriter();
      largest.save(contents);
      start(GRID.get(next), largest.rate()).restore(new StateReader(contents.toByteArray()));
    }
  }

  private List<Long> firstGridSizes() {
    double lastRate = rateOf(GRID.get(GRID.size() - 1));
    List<Long> sizes = new ArrayList<>();
    for (long size : GRID) {
      if (size >= gridFromBytes && spec.allows(size)) {
        sizes.add(size);
        if (size >= STARTED_AT_ONCE_BYTES && rateOf(size) == lastRate) {
          break;
        }
      }
    }
    return sizes;
  }

  private List<Long> standInSizes() {
    List<Long> sizes = new ArrayList<>();
    for (long size = FIRST_STAND_IN_BYTES;
        !chosen.isEmpty() && 2 * size <= chosen.last();
        size *= 4) {
      if (spec.allows(size) && rateOf(size) > rateOf(chosen.last())) {
        sizes.add(size);
      }
    }
    return sizes;
  }

  /**
   * Whether a miniature has a higher rate than its size calls for, so as to serve a small volume.
   */
  private boolean isOversampled(Miniature rung) {
    return rung.rate() > rateOf(rung.sizeBytes());
  }

  private double rateOf(long sizeBytes) {
    return feeder.front.rate(spec, sizeBytes, sampling);
  }

  private Miniature start(long sizeBytes, double rate) {
    Miniature rung = feeder.front.miniature(spec, sizeBytes, rate);
    rungs.add(rung);
    rungs.sort(Comparator.comparingLong(Miniature::sizeBytes));
    feeder.add(rung);
    return rung;
  }
}
