package io.mrcmon.operators.model;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.JobKeys;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import org.apache.flink.util.function.ThrowingConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides from the wall clock what happens to a volume without events. First it is <i>quiet</i>,
 * and its open epoch is published. Much later it is <i>expired</i>, and is forgotten.
 */
final class IdleTimeouts {
  /** Fewer new references than this are a small change, which may have to wait. */
  private static final long FEW_REFERENCES = 100;

  /** Each small change in a row waits this many times as long as the last. */
  private static final int BACK_OFF = 4;

  /** The longest wait, in times of {@code --quiet-after}. */
  private static final int LONGEST_HOLD = 64;

  private static final long SCAN_PERIOD_MILLIS = 10_000;

  /**
   * No volume expires this soon after a start, since after an outage its events may still be
   * waiting in Kafka.
   */
  private static final long CATCH_UP_MILLIS = 3_600_000;

  /**
   * The volumes that have something to publish, and were not quiet when last looked at. Looking at
   * them all now and then costs far less than keeping them in order at every batch.
   */
  private final List<KnownVolume> active = new ArrayList<>();

  /** Those that were quiet, the longest silent first. */
  private final Deque<KnownVolume> quiet = new ArrayDeque<>();

  /** The quiet volumes whose small change is held back, the first due first. */
  private final NavigableSet<KnownVolume> held =
      new TreeSet<>(
          Comparator.comparingLong(IdleTimeouts::dueMillis).thenComparing(volume -> volume.name));

  private final Volumes volumes;
  private final long quietMillis;
  private final long expireMillis;
  private final long startMillis;
  private long nextScanMillis;

  /** No active volume can be quiet before this. */
  private long nextQuietMillis;

  private boolean heardSinceSweep;
  private long busyMillis;

  IdleTimeouts(Configuration config, Volumes volumes, long nowMillis) {
    this.volumes = volumes;
    quietMillis = config.get(JobKeys.QUIET_AFTER);
    expireMillis = config.get(JobKeys.EXPIRE_AFTER);
    startMillis = nowMillis;
    volumes.matching(volume -> volume.unpublished).forEach(this::watch);
  }

  /** Takes note of a batch, which came at {@code cameMillis} and is now done with. */
  void heard(KnownVolume volume, long references, long cameMillis, long nowMillis) {
    busyMillis += nowMillis - cameMillis;
    volume.lastSeenMillis = nowMillis;
    volume.newReferences += references;
    volume.unpublished = true;
    watch(volume);
    heardSinceSweep = true;
  }

  /** Takes note of a provisional message, and sets how long the next small change waits. */
  void published(KnownVolume volume, long nowMillis) {
    forget(volume);
    long longest = quietMillis * LONGEST_HOLD;
    boolean inARow =
        volume.newReferences < FEW_REFERENCES
            && (nowMillis - volume.provisionalMillis) / 2 < longest;
    long last = inARow ? Math.max(quietMillis, volume.holdMillis) : quietMillis;
    volume.holdMillis = Math.min(longest, BACK_OFF * last);
    volume.provisionalMillis = nowMillis;
    volume.newReferences = 0;
  }

  void forget(KnownVolume volume) {
    volume.unpublished = false;

    held.remove(volume);
  }

  long sweepPeriodMillis() {
    return Math.min(250, Math.min(quietMillis, expireMillis));
  }

  /** Hands on the quiet volumes that are due, for as long as one sweep may take. */
  void publishQuiet(LongSupplier clock, ThrowingConsumer<KnownVolume, Exception> publish)
      throws Exception {
    long deadline = clock.getAsLong() + sweepBudgetMillis();
    do {
      KnownVolume volume = takeQuiet(clock.getAsLong());
      if (volume == null) {
        return;
      }
      publish.accept(volume);
    } while (clock.getAsLong() <= deadline);
  }

  /**
   * How long a sweep may publish for. When the job lags, busy volumes look quiet too, and
   * publishing them would make it lag further. So the busier the models were, the less.
   */
  private long sweepBudgetMillis() {
    long budget = heardSinceSweep ? Math.max(2, 50 - busyMillis / 3) : 1000;
    busyMillis = 0;
    heardSinceSweep = false;
    return budget;
  }

  /** A quiet volume that the caller must now publish, or null. */
  private @Nullable KnownVolume takeQuiet(long nowMillis) {
    if (!held.isEmpty() && dueMillis(held.first()) <= nowMillis) {
      return held.first();
    }
    if (quiet.isEmpty() && nowMillis >= nextQuietMillis) {
      findQuiet(nowMillis);
    }
    for (KnownVolume volume = quiet.poll(); volume != null; volume = quiet.poll()) {
      if (volume.unpublished && nowMillis < quietAt(volume)) {
        active.add(volume);
        nextQuietMillis = Math.min(nextQuietMillis, quietAt(volume));
        continue;
      }
      volume.watched = false;
      if (!volume.unpublished) {
        continue;
      }
      if (volume.newReferences >= FEW_REFERENCES || dueMillis(volume) <= nowMillis) {
        return volume;
      }
      held.add(volume);
    }
    return null;
  }

  List<KnownVolume> unloadIdleAndFindExpired(long nowMillis) {
    if (nowMillis < nextScanMillis) {
      return List.of();
    }
    nextScanMillis = nowMillis + Math.min(SCAN_PERIOD_MILLIS, expireMillis / 4);
    volumes.unloadIdle(nowMillis);
    if (nowMillis - startMillis < Math.min(expireMillis, CATCH_UP_MILLIS)) {
      return List.of();
    }
    return volumes.matching(volume -> nowMillis - volume.lastSeenMillis >= expireMillis);
  }

  private void watch(KnownVolume volume) {
    if (!volume.watched) {
      volume.watched = true;
      held.remove(volume);
      active.add(volume);
    }
  }

  private void findQuiet(long nowMillis) {
    List<KnownVolume> found = new ArrayList<>();
    nextQuietMillis = nowMillis + quietMillis;
    active.removeIf(
        volume -> {
          if (quietAt(volume) <= nowMillis) {
            return found.add(volume);
          }
          nextQuietMillis = Math.min(nextQuietMillis, quietAt(volume));
          return false;
        });
    nextQuietMillis = Math.max(nextQuietMillis, nowMillis + sweepPeriodMillis());
    found.sort(Comparator.comparingLong(volume -> volume.lastSeenMillis));
    quiet.addAll(found);
  }

  private long quietAt(KnownVolume volume) {
    return Math.max(volume.lastSeenMillis, startMillis) + quietMillis;
  }

  private static long dueMillis(KnownVolume volume) {
    return volume.provisionalMillis + volume.holdMillis;
  }
}
