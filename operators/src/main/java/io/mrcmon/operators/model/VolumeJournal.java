package io.mrcmon.operators.model;

import io.mrcmon.core.journal.JournalWriter;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The account of a volume's journal: what has happened to it since its last snapshot, and when a
 * new snapshot is worth its cost. Flink's state holds the parts; only the newest is here.
 */
final class VolumeJournal {
  // Work is counted in bytes of snapshot that take as long to restore. These weights are those of a
  // mature volume. A young one's references cost more, but its journal is by far the smaller form.
  private static final int WORK_PER_REFERENCE = 16;
  private static final int WORK_PER_OUTPUT = 1024;

  /** Few models save smaller than this, so a shorter journal is not even compared with them. */
  private static final int LEAST_LIMIT = 64 << 10;

  /** The {@link #cost} of replays so far that pays for a new snapshot. */
  private static final double REPLAYS_FOR_NEXT = 0.5;

  /** The first waits longer, since it takes ten times the journal's room. */
  private static final double REPLAYS_FOR_FIRST = 2;

  /**
   * From 0.75 to 1.25, so that volumes with the same traffic take their snapshots at other times.
   */
  private final float stagger;

  private @Nullable JournalWriter newPart;
  private long storedBytes;
  private long work;
  private long replayedWork;
  private int snapshotBytes;

  /** The size of the models when they were last saved, whether or not that became the snapshot. */
  private int modelBytes;

  VolumeJournal(String volume) {
    stagger = 0.75f + (float) new SplittableRandom(volume.hashCode()).nextDouble(0.5);
  }

  /** Where the next entries go. */
  JournalWriter writer() {
    if (newPart == null) {
      newPart = new JournalWriter();
    }
    return newPart;
  }

  /** Counts the work that a replay will have with the requests that have just come. */
  void count(long references, int outputs) {
    work += WORK_PER_REFERENCE * references + (long) WORK_PER_OUTPUT * outputs;
  }

  /** Takes note that all the models have been built from the journal once more. */
  void countReplay() {
    replayedWork += work;
  }

  /** The work of a replay, where 1 is about that of restoring a snapshot of the present models. */
  double cost() {
    return (double) (work + bytes()) / limit();
  }

  /**
   * Whether the journal is long enough, or has been replayed often enough, for a snapshot to pay.
   */
  boolean wantsSnapshot() {
    return cost() >= 1
        || (double) replayedWork / limit()
            >= (hasSnapshot() ? REPLAYS_FOR_NEXT : REPLAYS_FOR_FIRST);
  }

  /** Takes the true size of the models, and tells whether they should still become the snapshot. */
  boolean prefersSnapshotOf(int savedBytes) {
    modelBytes = savedBytes;
    return hasSnapshot() || wantsSnapshot();
  }

  /** Begins an empty journal after a snapshot of this size, or after none. */
  void restartAfter(int savedBytes) {
    snapshotBytes = savedBytes;
    modelBytes = savedBytes == 0 ? modelBytes : savedBytes;
    newPart = null;
    storedBytes = 0;
    work = 0;
    replayedWork = 0;
  }

  Optional<byte[]> newPart() {
    return Optional.ofNullable(newPart).map(JournalWriter::toByteArray);
  }

  /** The entries since the last call, for Flink's state; null if there are none. */
  byte @Nullable [] takeNewPart() {
    byte[] part = newPart().orElse(null);
    storedBytes = bytes();
    newPart = null;
    return part;
  }

  boolean isEmpty() {
    return bytes() == 0;
  }

  boolean hasSnapshot() {
    return snapshotBytes > 0;
  }

  boolean hasStoredParts() {
    return storedBytes > 0;
  }

  int modelBytes() {
    return modelBytes;
  }

  /** Of the snapshot and the journal in Flink's state. */
  long savedBytes() {
    return snapshotBytes + storedBytes;
  }

  void save(StateWriter out) {
    out.writeInt(snapshotBytes);
    out.writeInt(modelBytes);
    out.writeLong(storedBytes);
    out.writeLong(work);
    out.writeLong(replayedWork);
  }

  /** Version 1 has only a snapshot. */
  void restore(StateReader in, int version) {
    restartAfter(in.readInt());
    if (version > 1) {
      modelBytes = in.readInt();
      storedBytes = in.readLong();
      work = in.readLong();
      replayedWork = in.readLong();
    }
  }

  private double limit() {
    return stagger * Math.max(LEAST_LIMIT, modelBytes);
  }

  private long bytes() {
    return storedBytes + (newPart == null ? 0 : newPart.size());
  }
}
