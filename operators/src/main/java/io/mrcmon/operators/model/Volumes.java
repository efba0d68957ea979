package io.mrcmon.operators.model;

import io.mrcmon.core.models.ModelOptions;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.config.TraceKeys;
import io.mrcmon.formats.config.VolumeKeys;
import io.mrcmon.formats.message.SettingsCodec;
import io.mrcmon.operators.flow.Origin;
import io.mrcmon.operators.flow.SettingsChange;
import io.mrcmon.operators.serial.StateSerializer;
import io.mrcmon.operators.serial.StoredJson;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.jspecify.annotations.Nullable;

/**
 * One subtask's volumes. Models live in memory, are loaded from Flink's state on first use, and are
 * written back at checkpoints: RocksDB would decode a value on every access, and changing an object
 * in heap state would corrupt a running snapshot.
 */
final class Volumes {
  private static final String KNOWN_VOLUME_STATE = "presence";

  private final Map<String, KnownVolume> known = new HashMap<>();
  private final Set<KnownVolume> changed = new HashSet<>();
  private final Configuration config;
  private final ModelOptions options;
  private final KeyedStateBackend<String> backend;
  private final ValueState<byte[]> knownVolumes;
  private final ValueState<byte[]> models;
  private final ValueState<byte[]> settings;
  private final ValueState<byte[]> sources;
  private int liveModels;
  private long savedBytes;

  Volumes(Configuration config, KeyedStateBackend<String> backend, StateInitializationContext state)
      throws IOException {
    this.config = config;
    this.options = ModelKeys.options(config);
    this.backend = backend;
    knownVolumes = state.getKeyedStateStore().getState(StateSerializer.value(KNOWN_VOLUME_STATE));
    models = state.getKeyedStateStore().getState(StateSerializer.value("models"));
    settings = state.getKeyedStateStore().getState(StateSerializer.value("settings"));
    sources = state.getKeyedStateStore().getState(StateSerializer.value("sources"));
    List<String> names;
    try (Stream<String> keys = backend.getKeys(KNOWN_VOLUME_STATE, VoidNamespace.INSTANCE)) {
      names = keys.toList();
    }
    for (String name : names) {
      backend.setCurrentKey(name);
      KnownVolume volume = KnownVolume.restore(name, knownVolumes.value());
      byte[] saved = sources.value();
      volume.sources =
          saved == null
              ? VolumeSources.unrecorded(config.get(TraceKeys.FORMAT))
              : VolumeSources.restore(saved);
      known.put(name, volume);
      savedBytes += volume.savedBytes;
    }
  }

  @Nullable KnownVolume find(String name) {
    return known.get(name);
  }

  KnownVolume add(String name) {
    KnownVolume volume = new KnownVolume(name);
    known.put(name, volume);
    return volume;
  }

  List<KnownVolume> matching(Predicate<KnownVolume> condition) {
    return known.values().stream().filter(condition).toList();
  }

  /** The volume's models, under its present settings. The next checkpoint saves the volume. */
  VolumeModel use(KnownVolume volume) throws IOException {
    changed.add(volume);
    VolumeModel model = volume.model;
    if (model == null) {
      backend.setCurrentKey(volume.name);
      byte[] saved = models.value();
      model =
          saved == null
              ? new VolumeModel(volume.name, options)
              : VolumeModel.restore(volume.name, options, saved);
      model.configure(settingsOf(volume.name));
      volume.model = model;
      liveModels++;
    }
    return model;
  }

  /** Stores a change of settings. Returns the volume if it is known and its settings now differ. */
  @Nullable KnownVolume apply(SettingsChange change) throws IOException {
    backend.setCurrentKey(change.volume());
    VolumeSettings before = settingsOf(change.volume());
    byte[] json = change.json();
    settings.update(json == null ? null : StoredJson.wrap(json));
    VolumeSettings after = settingsOf(change.volume());
    KnownVolume volume = known.get(change.volume());
    if (volume == null || after.equals(before)) {
      return null;
    }
    use(volume).configure(after);
    volume.modelChanged = true;
    return volume;
  }

  private VolumeSettings settingsOf(String name) throws IOException {
    VolumeSettings defaults = VolumeKeys.settingsOf(config, name);
    byte[] stored = settings.value();
    return stored == null ? defaults : SettingsCodec.read(StoredJson.unwrap(stored), defaults);
  }

  /** Puts a note on each volume that the gap may have taken requests from. */
  void lose(int partition, Origin.Gap gap) {
    for (KnownVolume volume : known.values()) {
      if (volume.sources.lose(partition, gap)) {
        changed.add(volume);
      }
    }
  }

  /** Frees the memory of models that are saved. */
  void unload(KnownVolume volume) {
    if (volume.model != null && !volume.modelChanged) {
      volume.model = null;
      liveModels--;
    }
  }

  /** Drops all but the settings, which last as long as the volumes topic holds them. */
  void forget(KnownVolume volume) {
    backend.setCurrentKey(volume.name);
    knownVolumes.clear();
    models.clear();
    sources.clear();
    known.remove(volume.name);
    changed.remove(volume);
    liveModels -= volume.model == null ? 0 : 1;
    savedBytes -= volume.savedBytes;
  }

  /** Writes what has changed to Flink's state. */
  void save() throws IOException {
    StateWriter scratch = new StateWriter();
    for (KnownVolume volume : changed) {
      backend.setCurrentKey(volume.name);
      if (volume.modelChanged && volume.model != null) {
        byte[] saved = volume.model.save(scratch);
        models.update(saved);
        savedBytes += saved.length - volume.savedBytes;
        volume.savedBytes = saved.length;
        volume.modelChanged = false;
      }
      knownVolumes.update(volume.save());
      sources.update(volume.sources.save());
    }
    changed.clear();
  }

  int count() {
    return known.size();
  }

  int liveModels() {
    return liveModels;
  }

  long savedBytes() {
    return savedBytes;
  }
}
