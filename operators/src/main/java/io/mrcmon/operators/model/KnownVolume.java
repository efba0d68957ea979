package io.mrcmon.operators.model;

import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** A volume that the job has seen: when it last had an event, and its models while in memory. */
final class KnownVolume {
  private static final int VERSION = 1;

  /** Tracers that merge several processors' events are out of order by less than this. */
  private static final long JITTER_MICROS = 1_000_000;

  final String name;

  /** The wall-clock time of the last event. */
  long lastSeenMillis;

  /** Whether the open epoch has changed since it was last published. */
  boolean unpublished;

  /** The size of the models when they were last saved. */
  int savedBytes;

  @Nullable VolumeModel model;

  /** Whether the models differ from their saved form. */
  boolean modelChanged;

  VolumeSources sources = new VolumeSources();

  /** The key of the last batch since the job started. */
  @Nullable String lastKey;

  private long lastMicros = RequestBatch.NO_TIME;

  KnownVolume(String name) {
    this.name = name;
  }

  static KnownVolume restore(String name, byte[] bytes) {
    StateReader in = new StateReader(bytes);
    in.readVersion("a volume's presence", VERSION);
    KnownVolume volume = new KnownVolume(name);
    volume.lastSeenMillis = in.readLong();
    volume.unpublished = in.readBoolean();
    volume.savedBytes = in.readInt();
    return volume;
  }

  /** How many of these requests are clearly older than the one before them. */
  int countStepsBack(RequestBatch requests) {
    long[] times = requests.timesMicros();
    long last = lastMicros;
    int steps = 0;
    for (int i = 0; i < requests.size(); i++) {
      if (times[i] != RequestBatch.NO_TIME) {
        steps += times[i] + JITTER_MICROS < last ? 1 : 0;
        last = times[i];
      }
    }
    lastMicros = last;
    return steps;
  }

  byte[] save() {
    StateWriter out = new StateWriter();
    out.writeInt(VERSION);
    out.writeLong(lastSeenMillis);
    out.writeBoolean(unpublished);
    out.writeInt(savedBytes);
    return out.toByteArray();
  }
}
