package io.mrcmon.operators.model;

import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.operators.flow.Origin;
import io.mrcmon.operators.flow.SettingsChange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One subtask's volumes, and which of them the next checkpoint must write. */
final class Volumes {
  private final Map<String, KnownVolume> known = new HashMap<>();
  private final List<KnownVolume> changed = new ArrayList<>();
  private final VolumeStore store;
  private final LiveModels live;
  private final Modeller modeller;
  private long savedBytes;

  /**
   * Opens the volumes that Flink's state holds.
   *
   * @param liveBudgetBytes the heap that models may keep between their uses
   */
  Volumes(Configuration config, VolumeStore store, long liveBudgetBytes) throws IOException {
    this.store = store;
    live = new LiveModels(liveBudgetBytes);
    modeller = new Modeller(config, store, live);
    for (KnownVolume volume : store.volumes()) {
      known.put(volume.name, volume);
      recount(volume, volume.journal.savedBytes());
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

  /** Has the next checkpoint save the volume. */
  void touch(KnownVolume volume) {
    if (!volume.changed) {
      volume.changed = true;
      changed.add(volume);
    }
  }

  /** Takes a volume's next requests, and returns the number of their references. */
  long accept(KnownVolume volume, RequestBatch batch, VolumeListener listener, long nowMillis)
      throws Exception {
    touch(volume);
    return modeller.accept(volume, batch, listener, nowMillis);
  }

  /** The volume's models, under its present settings, for a caller that does not change them. */
  VolumeModel look(KnownVolume volume) throws Exception {
    return modeller.look(volume);
  }

  /** Stores a change of settings. Returns the volume if it is known and its settings now differ. */
  @Nullable KnownVolume apply(SettingsChange change) throws IOException {
    KnownVolume volume = known.get(change.volume());
    if (!store.apply(change) || volume == null) {
      return null;
    }
    touch(volume);
    modeller.configure(volume);
    return volume;
  }

  /** Puts a note on each volume that the gap may have taken requests from. */
  void lose(int partition, Origin.Gap gap) {
    for (KnownVolume volume : known.values()) {
      if (volume.sources.lose(partition, gap)) {
        touch(volume);
      }
    }
  }

  void unloadIdle(long nowMillis) {
    modeller.unloadIdle(nowMillis);
  }

  /** Drops all but the volume's settings. */
  void forget(KnownVolume volume) throws IOException {
    store.forget(volume);
    known.remove(volume.name);
    live.remove(volume);
    volume.changed = false;
    recount(volume, 0);
  }

  /** Writes what has changed to Flink's state. */
  void save() throws Exception {
    StateWriter scratch = new StateWriter();
    for (KnownVolume volume : changed) {
      if (volume.changed) {
        modeller.complete(volume);
        store.save(volume, scratch);
        recount(volume, volume.journal.savedBytes());
        volume.changed = false;
      }
    }
    changed.clear();
    modeller.nextInterval();
  }

  int count() {
    return known.size();
  }

  int liveModels() {
    return live.count();
  }

  long savedBytes() {
    return savedBytes;
  }

  private void recount(KnownVolume volume, long bytes) {
    savedBytes += bytes - volume.countedBytes;
    volume.countedBytes = bytes;
  }
}
