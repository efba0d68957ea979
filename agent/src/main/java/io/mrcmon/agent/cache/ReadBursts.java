package io.mrcmon.agent.cache;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;

/**
 * Notices when a device reads too fast for bcache's counters. bcache adds them up every 13.6
 * seconds, and keeps only the low 16 bits of each step.
 */
public final class ReadBursts {
  private static final int MAX_READS_IN_STEP = 65_535;
  private static final long SLOT_MICROS = 100_000;

  /** Enough to hold any 13.64 seconds, wherever in a slot they start. */
  private static final int SLOTS = 138;

  private final int[] slots = new int[SLOTS];
  private long newestSlot;
  private long inSlots;
  private volatile long reads;
  private volatile long doubtfulUntilMicros;

  /** Counts a batch's reads. Only one thread may call it. */
  public void add(RequestBatch batch) {
    long found = 0;
    long lastTooFastMicros = 0;
    for (int i = 0; i < batch.size(); i++) {
      if (batch.ops()[i] == Op.READ.code()) {
        advanceTo(batch.timesMicros()[i] / SLOT_MICROS);
        slots[Math.floorMod(newestSlot, SLOTS)]++;
        found++;
        if (++inSlots > MAX_READS_IN_STEP) {
          lastTooFastMicros = batch.timesMicros()[i];
        }
      }
    }
    long before = reads;
    reads = before + found;
    if (lastTooFastMicros > 0) {
      // The wrong step may show only when the next one is added.
      doubtfulUntilMicros = lastTooFastMicros + SLOTS * SLOT_MICROS;
    }
  }

  /** All that were counted. */
  long reads() {
    return reads;
  }

  /** Until when bcache's counters may have taken a wrong step. */
  Instant doubtfulUntil() {
    return Instant.EPOCH.plus(doubtfulUntilMicros, ChronoUnit.MICROS);
  }

  private void advanceTo(long slot) {
    if (Math.abs(slot - newestSlot) >= SLOTS) {
      Arrays.fill(slots, 0);
      inSlots = 0;
      newestSlot = slot;
    }
    while (newestSlot < slot) {
      int index = Math.floorMod(++newestSlot, SLOTS);
      inSlots -= slots[index];
      slots[index] = 0;
    }
  }
}
