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
  // Work is counted in bytes of snapshot that take as long to restore. These weights are rough,
  // and err towards the journal, which is the smaller form.
  private static final int WORK_PER_REFERENCE = 16;
  private static final int WORK_PER_OUTPUT = 1024;

  /** Few models save smaller than this, so a shorter journal is not even compared with them. */
  private static final int LEAST_LIMIT = 64 << 10;

  /**
   * From 0.75 to 1.25, so that volumes with the same traffic take their snapshots at other times.
   */
  private final float stagger;

  private @Nullable JournalWriter newPart;
  private long storedBytes;
  private long work;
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

  /** The work of a replay, where 1 is about that of restoring a snapshot of the present models. */
  double cost() {
    return (double) (work + bytes()) / (stagger * Math.max(LEAST_LIMIT, modelBytes));
  }

  /**
   * Takes the size of the models, and tells whether they should become the snapshot. The first
   * waits until it is cheaper than the journal.
   */
  boolean prefersSnapshotOf(int savedBytes) {
    modelBytes = savedBytes;
    return hasSnapshot() || cost() >= 1;
  }

  /** Begins an empty journal after a snapshot of this size, or after none. */
  void restartAfter(int savedBytes) {
    snapshotBytes = savedBytes;
    modelBytes = savedBytes == 0 ? modelBytes : savedBytes;
    newPart = null;
    storedBytes = 0;
    work = 0;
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
  }

  /** Version 1 has only a snapshot. */
  void restore(StateReader in, int version) {
    restartAfter(in.readInt());
    if (version > 1) {
      modelBytes = in.readInt();
      storedBytes = in.readLong();
      work = in.readLong();
    }
  }

  private long bytes() {
    return storedBytes + (newPart == null ? 0 : newPart.size());
  }
}
