package io.mrcmon.server.measured;

import io.mrcmon.core.curves.Smoother;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A cache's rising totals of reads and misses over the recent past, in order of time. */
final class ReadCounts {
  /** A quarter more than is compared, so that a job which lags a little still overlaps. */
  private static final long KEPT_MILLIS = Duration.ofMinutes(75).toMillis();

  private static final long SPACING_MILLIS = 10_000;

  /** The totals at one time. */
  record Total(long millis, double reads, double misses) {
    Total minus(Total earlier) {
      return new Total(millis - earlier.millis, reads - earlier.reads, misses - earlier.misses);
    }

    /** Of a difference. The predicted totals are estimates, which may waver. */
    double missRatio() {
      return Smoother.rounded(Math.max(0, Math.min(1, misses / reads)));
    }
  }

  private final List<Total> totals = new ArrayList<>();

  /** Takes a total that is no older than the last. One that is too close to others is replaced. */
  void add(Total total) {
    int size = totals.size();
    if (size >= 2
        && totals.get(size - 1).millis() - totals.get(size - 2).millis() < SPACING_MILLIS) {
      totals.remove(size - 1);
    }
    totals.add(total);
    totals.removeIf(old -> old.millis() < total.millis() - KEPT_MILLIS);
  }

  void clear() {
    totals.clear();
  }

  Optional<Total> last() {
    return lastUpTo(Long.MAX_VALUE);
  }

  Optional<Total> firstFrom(long millis) {
    return totals.stream().filter(total -> total.millis() >= millis).findFirst();
  }

  Optional<Total> lastUpTo(long millis) {
    return totals.stream().filter(total -> total.millis() <= millis).reduce((a, b) -> b);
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
