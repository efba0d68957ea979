package io.mrcmon.core.models;

import io.mrcmon.core.requests.Horizon;
import io.mrcmon.core.requests.ReferenceSink;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;
import java.util.Map;

/**
 * The lifecycle of everything that follows a volume. {@link VolumeModel} calls these methods on
 * each model that {@link ModelRegistry} lists.
 *
 * <p>A model's state must depend only on the volume's requests and settings in order: never on how
 * they were batched, on whether it was asked for a report, or on whether it was saved and restored.
 */
interface Model extends ReferenceSink {
  /** Makes a volume's models of one kind: none, one or several, as the options ask. */
  interface Factory {
    List<? extends Model> create(ModelContext context);
  }

  /** The key of the saved state. It is unique within a volume, and must never change. */
  String id();

  /** What notes call the model, as in "the leases". It may be reworded freely. */
  String title();

  /** The version of what {@link #save} writes. Raise it when that changes. */
  default int stateVersion() {
    return 1;
  }

  /**
   * The options that give the state its meaning, by key. If one differs at a restore, the model
   * starts cold.
   */
  Map<String, String> options();

  /** Takes the description of the volume's cache, at the start and whenever it changes. */
  default void configure(VolumeSettings settings) {}

  /** False while the settings leave the model nothing to do. It is then not fed, asked or saved. */
  default boolean isRunning() {
    return true;
  }

  /**
   * Takes whole requests {@code [from, to)}, for a model that cannot use the volume's references.
   * They all belong to the open epoch.
   *
   * @param scratch free for the model to overwrite
   */
  default void addRequests(RequestBatch batch, int from, int to, References scratch) {}

  /** For a model that emits columns, the earliest that it can emit the next. */
  default Horizon columnHorizon(long nowMicros) {
    return Horizon.NEVER;
  }

  /** Adds the results so far to a report. Changes nothing. */
  void report(ModelReport report);

  /** Reports the epoch and ends it. A model overrides this if doing both at once is cheaper. */
  default void reportAndEndEpoch(ModelReport report) {
    report(report);
    endEpoch();
  }

  /** Is told, just after an epoch's end, that the references so far were a warm-up. */
  default void endWarmUp() {}

  /** Adds the results that are too costly for every epoch, once a file has been read. */
  default void reportWholeInput(ModelReport report) {}

  void save(StateWriter out);

  /** Fills a new model with what {@link #save} wrote, in this state version or an earlier one. */
  void restore(StateReader in, int version);
}
