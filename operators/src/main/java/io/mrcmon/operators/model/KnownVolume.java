package io.mrcmon.operators.model;

import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** A volume that the job has seen: when it last had an event, and its models while in memory. */
final class KnownVolume {
  private static final int VERSION = 1;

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

  byte[] save() {
    StateWriter out = new StateWriter();
    out.writeInt(VERSION);
    out.writeLong(lastSeenMillis);
    out.writeBoolean(unpublished);
    out.writeInt(savedBytes);
    return out.toByteArray();
  }
}
