package io.mrcmon.core.models.pattern;

import io.mrcmon.core.requests.Labels;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/**
 * Classifies files as UBM does (section 3.2). A file is sequential once enough consecutive blocks
 * are read, and looping while a sequence that was seen before is read again.
 */
final class UbmClassifier {
  /** A file, and the run of consecutive blocks that it is in. */
  static final class OpenFile extends Context {
    /** The block at which the run started, which is the id of its sequence. */
    long start;

    long startTime;
    long lastOffset;
    long length;

    /** How long the sequence was before this run; 0 if it is new. */
    long knownLength;

    @Override
    void clear() {
      length = 0;
    }

    @Override
    void save(StateWriter out) {
      out.writeLongs(new long[] {start, startTime, lastOffset, length, knownLength});
    }

    @Override
    void restore(StateReader in) {
      long[] values = in.readLongs();
      start = values[0];
      startTime = values[1];
      lastOffset = values[2];
      length = values[3];
      knownLength = values[4];
    }
  }

  /** A run that reached the threshold, by its first block. */
  private static final class Sequence extends Context {
    long startTime;
    long length;

    @Override
    void clear() {
      length = 0;
    }

    @Override
    void save(StateWriter out) {
      out.writeLong(startTime);
      out.writeLong(length);
    }

    @Override
    void restore(StateReader in) {
      startTime = in.readLong();
      length = in.readLong();
    }
  }

  final ContextTable<OpenFile> files;
  private final ContextTable<Sequence> sequences;
  private final int threshold;

  UbmClassifier(int threshold, int maxFiles) {
    this.threshold = threshold;
    files = new ContextTable<>(maxFiles, OpenFile::new);
    sequences = new ContextTable<>(maxFiles, Sequence::new);
  }

  /** Classifies reference {@code i}, which has a file. */
  Context classify(References references, int i, long time) {
    long id = references.files[i];
    long offset = references.blocks[i] ^ id;
    OpenFile file = files.touch(id);
    if (file == null) {
      file = files.add(id);
      file.label = Labels.of(references, id);
    } else if (offset == file.lastOffset) {
      return file;
    }
    if (file.length == 0 || offset != file.lastOffset + 1) {
      startRun(file, references.blocks[i], time);
    }
    file.lastOffset = offset;
    if (++file.length <= file.knownLength) {
      file.pattern = AccessPattern.LOOPING;
    } else if (file.length >= threshold) {
      file.pattern = AccessPattern.SEQUENTIAL;
      extendSequence(file);
    } else {
      file.pattern = AccessPattern.OTHER;
    }
    return file;
  }

  void save(StateWriter out) {
    files.save(out);
    sequences.save(out);
  }

  void restore(StateReader in) {
    files.restore(in);
    sequences.restore(in);
  }

  private void startRun(OpenFile file, long block, long time) {
    file.start = block;
    file.startTime = time;
    file.length = 0;
    file.knownLength = 0;
    Sequence sequence = sequences.touch(block);
    if (sequence != null) {
      sequence.measurePeriod((double) (time - sequence.startTime));
      sequence.startTime = time;
      file.period = sequence.period;
      file.knownLength = sequence.length;
    }
  }

  private void extendSequence(OpenFile file) {
    Sequence sequence = sequences.touch(file.start);
    if (sequence == null) {
      sequence = sequences.add(file.start);
      sequence.startTime = file.startTime;
    }
    sequence.length = file.length;
  }
}
