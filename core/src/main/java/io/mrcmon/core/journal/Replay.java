package io.mrcmon.core.journal;

import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Builds a volume's models from its last snapshot and the journal since, and publishes nothing. A
 * change of options is replayed as what it was, a save and a restore, so the same models start
 * cold.
 */
public final class Replay implements JournalReader.Visitor {
  private final Function<String, VolumeModel> newModel;
  private final References scratch;
  private byte @Nullable [] snapshot;
  private @Nullable VolumeModel model;
  private String options = "";

  /**
   * Starts a replay, whose first entry must be the options.
   *
   * @param newModel makes an empty model under the options that a text stands for
   * @param snapshot null if the journal holds the volume's whole life
   */
  public Replay(
      Function<String, VolumeModel> newModel, byte @Nullable [] snapshot, References scratch) {
    this.newModel = newModel;
    this.snapshot = snapshot;
    this.scratch = scratch;
  }

  @Override
  public void options(String text) {
    if (model == null || !text.equals(options)) {
      byte[] saved = model == null ? snapshot : model.save();
      model = saved == null ? newModel.apply(text) : newModel.apply(text).restore(saved);
      options = text;
      snapshot = null;
    }
  }

  @Override
  public void settings(VolumeSettings settings) {
    model().configure(settings);
  }

  @Override
  public void requests(RequestBatch batch) {
    model().accept(batch, scratch, VolumeListener.NONE);
  }

  /** The models after the entries so far. */
  public VolumeModel model() {
    if (model == null) {
      throw new IllegalStateException("saved state is damaged: a journal without its options");
    }
    return model;
  }
}
