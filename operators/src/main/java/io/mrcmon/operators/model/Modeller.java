package io.mrcmon.operators.model;

import io.mrcmon.core.journal.JournalReader;
import io.mrcmon.core.journal.OutputForecast;
import io.mrcmon.core.journal.OutputForecast.Output;
import io.mrcmon.core.journal.Replay;
import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.formats.config.Configuration;
import java.io.IOException;
import java.util.Objects;

/**
 * Runs volumes' requests through their models, as late and as seldom as the output allows.
 *
 * <p>A volume is stored as a snapshot of its models, if it has one yet, and a journal of what has
 * come since. Requests that cannot end an epoch or a column only join the journal. For the others,
 * the models are built by a replay, used, and dropped again, unless {@link LiveModels} keeps them.
 */
final class Modeller {
  /** The {@link VolumeJournal#cost} that forces a snapshot. It bounds every replay. */
  private static final double MOST_COST = 2;

  private final VolumeStore store;
  private final JournalOptions options;
  private final LiveModels live;
  private final Splitter splitter;
  private final JournalReader reader = new JournalReader();
  private final References scratch = new References();
  private final StateWriter saving = new StateWriter();

  /** Numbers the time between two checkpoints. */
  private int interval = 1;

  Modeller(Configuration config, VolumeStore store, LiveModels live) {
    this.store = store;
    this.live = live;
    options = new JournalOptions(config);
    splitter = options.of(options.present()).splitter();
  }

  /** Takes a volume's next requests, and returns the number of their references. */
  long accept(KnownVolume volume, RequestBatch batch, VolumeListener listener, long nowMillis)
      throws Exception {
    if (volume.model != null) {
      return acceptLive(volume, volume.model, batch, listener, nowMillis);
    }
    prepare(volume);
    long references = volume.forecast.take(batch, splitter);
    volume.journal.count(references, 0);
    Output expected = volume.forecast.expected();
    boolean tooLong = volume.journal.cost() >= MOST_COST;
    if (expected == Output.NOTHING && !tooLong) {
      volume.journal.writer().requests(batch);
      return references;
    }
    live.countNeed(volume, nowMillis);
    boolean stays = live.admits(volume);
    boolean whole = stays || tooLong || expected == Output.EPOCH;
    VolumeModel model = replay(volume, whole);
    volume.journal.writer().requests(batch);
    volume.journal.count(0, feed(volume, model, batch, listener));
    if (whole && volume.journal.wantsSnapshot()) {
      offerSnapshot(volume, model);
    }
    if (stays) {
      live.keep(volume, model);
    }
    return references;
  }

  /** Applies the settings that the store now holds. */
  void configure(KnownVolume volume) throws IOException {
    volume.settingsInJournal = false;
    if (!volume.savesWhole) {
      prepare(volume);
    }
    if (volume.model != null) {
      volume.model.configure(store.settings(volume.name));
    }
  }

  /** The volume's models, for a caller that does not change them. */
  VolumeModel look(KnownVolume volume) throws Exception {
    return volume.model != null ? volume.model : replay(volume, /* whole= */ true);
  }

  /** Makes the volume's snapshot and journal complete, for a checkpoint. */
  void complete(KnownVolume volume) throws IOException {
    if (volume.savesWhole) {
      boolean stillBusy = volume.journal.cost() >= 1;
      snapshot(volume, Objects.requireNonNull(volume.model).save(saving));
      volume.busyInterval = stillBusy ? interval + 1 : 0;
      refit(volume);
    }
  }

  /** Is told when every volume of a checkpoint is complete. */
  void nextInterval() {
    interval++;
  }

  /** Frees the heap of the models that are seldom needed. */
  void unloadIdle(long nowMillis) {
    // One without a journal waits for the next checkpoint.
    live.idle(nowMillis).stream().filter(volume -> !volume.savesWhole).forEach(live::remove);
  }

  private long acceptLive(
      KnownVolume volume,
      VolumeModel model,
      RequestBatch batch,
      VolumeListener listener,
      long nowMillis)
      throws IOException {
    if (volume.busyInterval == interval) {
      dropJournal(volume);
    }
    if (!volume.savesWhole) {
      prepare(volume);
      volume.journal.writer().requests(batch);
    }
    long before = model.references();
    int outputs = feed(volume, model, batch, listener);
    long references = model.references() - before;
    volume.journal.count(references, outputs);
    boolean due = volume.journal.cost() >= 1;
    if (outputs > 0 || due) {
      live.countNeed(volume, nowMillis);
    }
    if (due && volume.savedInterval == interval) {
      dropJournal(volume);
    } else if (due && !volume.savesWhole) {
      offerSnapshot(volume, model);
      refit(volume);
    }
    return references;
  }

  /** Returns the number of epochs and columns that the requests ended. */
  private int feed(
      KnownVolume volume, VolumeModel model, RequestBatch batch, VolumeListener listener) {
    CountingListener counting = new CountingListener(listener);
    model.accept(batch, scratch, counting);
    volume.forecast.resetTo(model);
    return counting.outputs;
  }

  /**
   * Records the options and settings that the next entries come under, where the journal lacks
   * them.
   */
  private void prepare(KnownVolume volume) throws IOException {
    boolean otherOptions = volume.optionsHash != options.presentHash();
    if (otherOptions || volume.journal.isEmpty()) {
      volume.journal.writer().options(options.present());
    }
    if (otherOptions) {
      volume.optionsHash = options.presentHash();
      volume.forecast = new OutputForecast();
    }
    if (!volume.settingsInJournal) {
      volume.journal.writer().settings(store.settings(volume.name));
      volume.settingsInJournal = true;
    }
  }

  private VolumeModel replay(KnownVolume volume, boolean whole) throws Exception {
    Replay replay =
        new Replay(
            text ->
                whole
                    ? new VolumeModel(volume.name, options.of(text))
                    : VolumeModel.ofColumns(volume.name, options.of(text)),
            store.snapshot(volume),
            scratch);
    reader.read(volume.name, store.journal(volume), replay);
    if (whole) {
      volume.journal.countReplay();
    }
    // A volume without requests since the restore has nothing of this run in its journal.
    replay.options(options.present());
    if (!volume.settingsInJournal) {
      replay.settings(store.settings(volume.name));
    }
    return replay.model();
  }

  private void offerSnapshot(KnownVolume volume, VolumeModel model) throws IOException {
    byte[] saved = model.save(saving);
    volume.savedInterval = interval;
    if (volume.journal.prefersSnapshotOf(saved.length)) {
      snapshot(volume, saved);
    }
  }

  private void snapshot(KnownVolume volume, byte[] saved) throws IOException {
    store.replace(volume, saved);
    volume.journal.restartAfter(saved.length);
    volume.savesWhole = false;
  }

  /**
   * For a volume that outruns its journal within one interval. The checkpoint will save it whole,
   * so until then the live models are its only copy.
   */
  private void dropJournal(KnownVolume volume) throws IOException {
    if (!volume.savesWhole) {
      store.replace(volume, null);
      volume.journal.restartAfter(0);
      volume.savesWhole = true;
    }
  }

  /** Takes note of a live volume's new size, and unloads it if that no longer fits. */
  private void refit(KnownVolume volume) {
    live.keep(volume, Objects.requireNonNull(volume.model));
    if (live.isOverBudget()) {
      live.remove(volume);
    }
  }

  private static final class CountingListener implements VolumeListener {
    private final VolumeListener next;
    private int outputs;

    CountingListener(VolumeListener next) {
      this.next = next;
    }

    @Override
    public void epoch(EpochSample sample) {
      outputs++;
      next.epoch(sample);
    }

    @Override
    public void column(Column column) {
      outputs++;
      next.column(column);
    }
  }
}
