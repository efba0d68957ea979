package io.mrcmon.server.measured;

import io.mrcmon.core.curves.Smoother;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A cache's rising totals of reads and misses over the recent past, in order of time. */
final class ReadCounts {
  /** A quarter more than is compared, so that a job which lags a little still overlaps. */
  private static final long KEPT_MILLIS = Duration.ofMinutes(75).toMillis();

  private static final long SPACING_MILLIS = 10_000;
  private static final int CHUNK_TOTALS = 24;

  /** The totals at one time. Those that are added are whole numbers. */
  record Total(long millis, double reads, double misses) {
    Total minus(Total earlier) {
      return new Total(millis - earlier.millis, reads - earlier.reads, misses - earlier.misses);
    }

    /** Of a difference. The predicted totals are estimates, which may waver. */
    double missRatio() {
      return Smoother.rounded(Math.max(0, Math.min(1, misses / reads)));
    }
  }

  /** Older totals, each packed as its difference from the one before: a fifth of the memory. */
  @SuppressWarnings("ArrayRecordComponent") // Chunks are never compared.
  private record Chunk(long firstMillis, long lastMillis, byte[] bytes) {
    static Chunk of(List<Total> totals) {
      StateWriter out = new StateWriter();
      Total last = new Total(0, 0, 0);
      for (Total total : totals) {
        out.writeLong(total.millis - last.millis);
        out.writeLong((long) total.reads - (long) last.reads);
        out.writeLong((long) total.misses - (long) last.misses);
        last = total;
      }
      return new Chunk(totals.get(0).millis, last.millis, out.toByteArray());
    }

    List<Total> totals() {
      StateReader in = new StateReader(bytes);
      List<Total> totals = new ArrayList<>();
      Total last = new Total(0, 0, 0);
      while (totals.size() < CHUNK_TOTALS) {
        last =
            new Total(
                last.millis + in.readLong(),
                (double) ((long) last.reads + in.readLong()),
                (double) ((long) last.misses + in.readLong()));
        totals.add(last);
      }
      return totals;
    }
  }

  private final List<Chunk> older = new ArrayList<>();

  /** It always holds the last two totals, which decide whether the next replaces one. */
  private final List<Total> recent = new ArrayList<>();

  /** A chunk goes only as a whole, so it may hold totals from before this, which do not count. */
  private long keptFromMillis;

  /** Takes a total that is no older than the last. One that is too close to others is replaced. */
  void add(Total total) {
    int size = recent.size();
    if (size >= 2
        && recent.get(size - 1).millis() - recent.get(size - 2).millis() < SPACING_MILLIS) {
      recent.remove(size - 1);
    }
    recent.add(total);
    keptFromMillis = total.millis() - KEPT_MILLIS;
    recent.removeIf(old -> old.millis() < keptFromMillis);
    older.removeIf(chunk -> chunk.lastMillis() < keptFromMillis);
    if (recent.size() == CHUNK_TOTALS + 2) {
      List<Total> full = recent.subList(0, CHUNK_TOTALS);
      older.add(Chunk.of(full));
      full.clear();
    }
  }

  void clear() {
    older.clear();
    recent.clear();
  }

  Optional<Total> last() {
    return lastUpTo(Long.MAX_VALUE);
  }

  Optional<Total> firstFrom(long millis) {
    long from = Math.max(millis, keptFromMillis);
    return older.stream()
        .filter(chunk -> chunk.lastMillis() >= from)
        .findFirst()
        .map(Chunk::totals)
        .orElse(recent)
        .stream()
        .filter(total -> total.millis() >= from)
        .findFirst();
  }

  Optional<Total> lastUpTo(long millis) {
    List<Total> near =
        !recent.isEmpty() && recent.get(0).millis() <= millis
            ? recent
            : older.stream()
                .filter(chunk -> chunk.firstMillis() <= millis)
                .reduce((a, b) -> b)
                .map(Chunk::totals)
                .orElse(List.of());
    return near.stream()
        .filter(total -> total.millis() >= keptFromMillis && total.millis() <= millis)
        .reduce((a, b) -> b);
  }

  /** Interpolates at a time between the first total and the last. */
  Total at(long millis) {
    Total before = lastUpTo(millis).orElseThrow();
    Total step = firstFrom(millis).orElseThrow().minus(before);
    double share = step.millis() == 0 ? 0 : (double) (millis - before.millis()) / step.millis();
    return new Total(
        millis, before.reads() + share * step.reads(), before.misses() + share * step.misses());
  }
}
