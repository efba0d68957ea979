package io.mrcmon.operators.model;

import io.mrcmon.core.models.VolumeModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Decides which volumes keep their models on the heap. A volume earns that by needing them often,
 * and only while there is room. It changes no result, only how much is replayed.
 */
final class LiveModels {
  /** A need counts for less and less; after this long, for 1/e. */
  private static final double FADING_MILLIS = 60_000;

  /** More than one epoch and one column a minute come to, even when they fall together. */
  private static final float NEEDS_TO_ENTER = 4.5f;

  private static final float NEEDS_TO_STAY = 2;

  /** With this cap, a volume that stops leaves within a minute. */
  private static final float MOST_NEEDS = 5.4f;

  private static final int HEAP_PER_SAVED_BYTE = 3;
  private static final int LEAST_HEAP_BYTES = 256 << 10;

  /** Each live volume, with the heap that it is taken to use. */
  private final Map<KnownVolume, Long> heapBytes = new HashMap<>();

  private final long budgetBytes;
  private long usedBytes;

  LiveModels(long budgetBytes) {
    this.budgetBytes = budgetBytes;
  }

  /** Takes note that the volume's models are needed. */
  void countNeed(KnownVolume volume, long nowMillis) {
    volume.needs = Math.min(MOST_NEEDS, needsAt(volume, nowMillis) + 1);
    volume.neededMillis = nowMillis;
  }

  /** Whether a volume that is not live should become so, just after a need. */
  boolean admits(KnownVolume volume) {
    return volume.needs >= NEEDS_TO_ENTER && usedBytes + estimate(volume) <= budgetBytes;
  }

  /** Keeps a volume's models, or takes note that they have grown. */
  void keep(KnownVolume volume, VolumeModel model) {
    remove(volume);
    volume.model = model;
    heapBytes.put(volume, estimate(volume));
    usedBytes += estimate(volume);
  }

  void remove(KnownVolume volume) {
    volume.model = null;
    usedBytes -= Objects.requireNonNullElse(heapBytes.remove(volume), 0L);
  }

  boolean isOverBudget() {
    return usedBytes > budgetBytes;
  }

  /** The live volumes whose models are seldom needed any more. */
  List<KnownVolume> idle(long nowMillis) {
    return heapBytes.keySet().stream()
        .filter(volume -> needsAt(volume, nowMillis) < NEEDS_TO_STAY)
        .toList();
  }

  int count() {
    return heapBytes.size();
  }

  private static float needsAt(KnownVolume volume, long nowMillis) {
    long age = Math.max(0, nowMillis - volume.neededMillis);
    return (float) (volume.needs * Math.exp(-age / FADING_MILLIS));
  }

  private static long estimate(KnownVolume volume) {
    return Math.max(LEAST_HEAP_BYTES, (long) HEAP_PER_SAVED_BYTE * volume.journal.modelBytes());
  }
}
