package io.mrcmon.core.journal;

import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Map;

/** Packs one part of a volume's journal, at about seven bytes for a scattered request. */
public final class JournalWriter {
  private final StateWriter out = new StateWriter();
  private Map<Long, String> labels = Map.of();
  private long timeMicros;
  private long end;
  private long length;
  private long pc;
  private long file;

  public JournalWriter() {
    out.writeInt(Entries.VERSION);
  }

  /** Records that the models run under these options from here on. */
  public void options(String text) {
    out.writeByte(Entries.OPTIONS);
    out.writeString(text);
  }

  public void settings(VolumeSettings settings) {
    out.writeByte(Entries.SETTINGS);
    settings.save(out);
  }

  public void requests(RequestBatch batch) {
    if (!batch.labels().equals(labels)) {
      writeLabels(batch.labels());
    }
    for (int i = 0; i < batch.size(); i++) {
      writeRequest(batch, i);
    }
  }

  /** The bytes so far. */
  public int size() {
    return out.size();
  }

  public byte[] toByteArray() {
    return out.toByteArray();
  }

  private void writeLabels(Map<Long, String> next) {
    labels = Map.copyOf(next);
    out.writeByte(Entries.LABELS);
    out.writeInt(next.size());
    next.forEach(
        (id, text) -> {
          out.writeFixedLong(id);
          out.writeString(text);
        });
  }

  /** Differences may overflow, as from {@link RequestBatch#NO_TIME}; reading wraps them back. */
  private void writeRequest(RequestBatch batch, int i) {
    long distance = batch.offsets()[i] - end;
    int alignment = Math.min(Entries.MAX_ALIGNMENT, Long.numberOfTrailingZeros(distance));
    long nextPc = batch.hasContexts() ? batch.pcs()[i] : 0;
    long nextFile = batch.hasContexts() ? batch.files()[i] : 0;
    boolean newLength = batch.lengths()[i] != length;
    boolean newContext = nextPc != pc || nextFile != file;
    out.writeByte(
        batch.ops()[i]
            | (newLength ? Entries.NEW_LENGTH : 0)
            | (newContext ? Entries.NEW_CONTEXT : 0)
            | alignment << Entries.ALIGNMENT_SHIFT);
    out.writeLong(batch.timesMicros()[i] - timeMicros);
    out.writeLong(distance >> alignment);
    timeMicros = batch.timesMicros()[i];
    if (newLength) {
      length = batch.lengths()[i];
      out.writeLong(length);
    }
    if (newContext) {
      pc = nextPc;
      file = nextFile;
      out.writeLong(pc);
      out.writeLong(file);
    }
    end = batch.offsets()[i] + length;
  }
}
