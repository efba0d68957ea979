package io.mrcmon.core.models.volume;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.trials.Tuner;
import io.mrcmon.core.models.volume.Sections.Section;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.EpochCutter;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Models one volume. The state depends only on the volume's requests in order, never on how they
 * were batched or on the wall clock, so a file and a topic give the same numbers.
 */
public final class VolumeModel {
  private static final int VERSION = 1;
  private static final int MAX_NOTES = 8;
  private static final String TRIALS = "the trials at the real size";

  private final String volume;
  private final ModelOptions options;
  private final Splitter splitter;
  private final EpochCutter cutter;
  private final Models models;
  private final Feed feed = new Feed();
  private final List<String> notes = new ArrayList<>();
  private VolumeSettings settings = VolumeSettings.UNKNOWN;
  private @Nullable Tuner tuner;

  public VolumeModel(String volume, ModelOptions options) {
    this.volume = volume;
    this.options = options;
    splitter = options.splitter();
    cutter = new EpochCutter(splitter, options.epochReferences(), options.epochMicros());
    models = new Models(volume, options, feed::column);
  }

  /**
   * Opens a saved volume. Whatever is not valid under {@code options} starts cold, and the volume's
   * samples carry a note that names it.
   */
  public static VolumeModel restore(String volume, ModelOptions options, byte[] saved) {
    StateReader in = new StateReader(saved);
    in.readVersion("the saved model of a volume", VERSION);
    VolumeModel model = new VolumeModel(volume, options);
    model.cutter.restore(in);
    model.configure(VolumeSettings.restore(in));
    for (int left = in.readCount(); left > 0; left--) {
      model.notes.add(in.readString());
    }
    Map<String, String> cold = Sections.restore(model.sections(), in);
    if (cold.containsKey(Models.REFERENCES)) {
      model.cutter.restartCounts();
      cold.keySet().retainAll(Set.of(Models.REFERENCES));
    }
    cold.forEach(model::noteColdStart);
    return model;
  }

  /** Describes the real cache. Only a new size or policy restarts the trials; the curves go on. */
  public void configure(VolumeSettings next) {
    Long sizeBytes = next.sizeBytes();
    if (sizeBytes == null) {
      tuner = null;
    } else if (!sizeBytes.equals(settings.sizeBytes())
        || !next.policy().equals(settings.policy())) {
      long sizeBlocks = Math.max(1, sizeBytes / options.blockSize());
      tuner = new Tuner(PolicySpec.parse(next.policy()), sizeBlocks, options.plan());
    }
    models.reuse().configure(next);
    settings = next;
  }

  /**
   * Models the next requests.
   *
   * @param scratch any instance; its contents are replaced
   */
  public void accept(RequestBatch batch, References scratch, VolumeListener listener) {
    feed.call = new Call(batch, scratch, listener);
    cutter.accept(batch, scratch, feed);
    models.catchUp(batch, batch.size(), true, scratch);
    feed.call = null;
  }

  /** Emits the open epoch, even if it is empty, and the open column as provisional. No change. */
  public void peek(VolumeListener listener) {
    models.openColumn().ifPresent(listener::column);
    listener.epoch(sample(true));
  }

  /** The curves of OSL and VMIN, trained on every reference so far: ask once, at the end. */
  public List<CurveSample> bounds() {
    return models.bounds();
  }

  /** Whether there are references that no final epoch holds. */
  public boolean hasOpenEpoch() {
    return cutter.epochReferences() > 0;
  }

  public long references() {
    return cutter.references();
  }

  public byte[] save() {
    return save(new StateWriter());
  }

  /**
   * The same, for a caller that saves many.
   *
   * @param out scratch space; its contents are replaced
   */
  public byte[] save(StateWriter out) {
    out.clear();
    out.writeInt(VERSION);
    cutter.save(out);
    settings.save(out);
    out.writeInt(notes.size());
    notes.forEach(out::writeString);
    Sections.save(sections(), out);
    return out.toByteArray();
  }

  private List<Section> sections() {
    List<Section> sections = models.sections();
    if (tuner != null) {
      Map<String, String> basis = models.cacheBasis(options.plan());
      basis.put("policies", Tuner.rivals(options.plan()).toString());
      sections.add(new Section(TRIALS, basis, tuner::save, tuner::restore));
    }
    return sections;
  }

  private void noteColdStart(String what, String reason) {
    notes.add(what + " started cold in epoch " + cutter.epoch() + ", because " + reason);
    if (notes.size() > MAX_NOTES) {
      notes.remove(0);
    }
  }

  private EpochSample sample(boolean provisional) {
    return new EpochSample(
        volume,
        cutter.epoch(),
        provisional,
        cutter.lastMicros(),
        cutter.durationMicros(),
        options.blockSize(),
        cutter.references(),
        cutter.epochReferences(),
        models.footprintBytes(),
        settings,
        models.curves(),
        tuner == null ? null : tuner.report(),
        models.reuse().leases(provisional),
        models.reuse().patterns(),
        List.copyOf(notes));
  }

  private record Call(RequestBatch batch, References scratch, VolumeListener listener) {}

  /** Passes the cutter's runs to the models, and what they emit to the current call's listener. */
  private final class Feed implements EpochCutter.Sink {
    private @Nullable Call call;

    @Override
    public void add(References run) {
      if (run.size > 0) {
        models.add(run);
        if (tuner != null) {
          tuner.add(run, 0, run.size);
        }
      }
    }

    @Override
    public void discard(Discard discard) {
      models.discard(discard);
      if (tuner != null) {
        tuner.discard(discard);
      }
    }

    @Override
    public void endEpoch() {
      Call current = Objects.requireNonNull(call);
      models.catchUp(current.batch(), splitter.started(), false, current.scratch());
      current.listener().epoch(sample(false));
      models.endEpoch();
      if (tuner != null) {
        tuner.endEpoch();
      }
    }

    void column(Column column) {
      Objects.requireNonNull(call).listener().column(column);
    }
  }
}
