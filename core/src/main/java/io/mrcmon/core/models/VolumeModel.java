package io.mrcmon.core.models;

import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.EpochCutter;
import io.mrcmon.core.requests.EventClock;
import io.mrcmon.core.requests.Horizon;
import io.mrcmon.core.requests.ReferenceSink;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs one volume's requests through every {@link Model}. The state depends only on the requests in
 * order, never on how they were batched or on the wall clock, so a file and a topic give the same
 * numbers.
 */
public final class VolumeModel {
  private static final int VERSION = 2;
  private static final int MAX_NOTES = 8;

  private final String volume;
  private final ModelOptions options;
  private final Splitter splitter;
  private final EpochCutter cutter;
  private final WarmUp warmUp;
  private final List<Model> models = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private List<Model> running;
  private VolumeSettings settings = VolumeSettings.UNKNOWN;

  /** Set only during {@link #accept}. */
  private @Nullable BatchFeed feed;

  public VolumeModel(String volume, ModelOptions options) {
    this(volume, options, ModelRegistry.ALL);
  }

  VolumeModel(String volume, ModelOptions options, List<Model.Factory> registry) {
    this.volume = volume;
    this.options = options;
    splitter = options.splitter();
    cutter = new EpochCutter(splitter, options.epochReferences(), options.epochMicros());
    warmUp = new WarmUp(options);
    warmUp.limit(cutter);
    ModelContext context =
        new ModelContext(
            volume, options, column -> Objects.requireNonNull(feed).listener.column(column));
    registry.forEach(factory -> models.addAll(factory.create(context)));
    running = models.stream().filter(Model::isRunning).toList();
  }

  /**
   * A volume with only the models that make columns, which is several times cheaper. Its columns
   * and horizons are those of the whole volume; its samples and its saved form are not.
   */
  public static VolumeModel ofColumns(String volume, ModelOptions options) {
    return new VolumeModel(volume, options, ModelRegistry.OF_COLUMNS);
  }

  /**
   * Opens a saved volume. Whatever is not valid under {@code options} starts cold, and the volume's
   * samples carry a note that names it.
   */
  public static VolumeModel restore(String volume, ModelOptions options, byte[] saved) {
    return new VolumeModel(volume, options).restore(saved);
  }

  /** The same, into a model that is still new. */
  public VolumeModel restore(byte[] saved) {
    StateReader in = new StateReader(saved);
    int version = in.readVersion("the saved model of a volume", VERSION);
    cutter.restore(in);
    configure(VolumeSettings.restore(in, version));
    for (int left = in.readCount(); left > 0; left--) {
      notes.add(in.readString());
    }
    if (version == 1) {
      warmUp.cancel();
    } else {
      warmUp.restore(in);
    }
    SavedModels sections = new SavedModels(in, version);
    Optional<String> allCold = sections.whyReferencesDiffer(options.ofReferences(options.plan()));
    allCold.ifPresent(
        reason -> {
          cutter.restartCounts();
          warmUp.restart();
          noteColdStart("every model", reason);
        });
    for (Model model : running) {
      // A model at another block size may be valid still.
      sections
          .restore(model)
          .filter(reason -> allCold.isEmpty())
          .ifPresent(reason -> noteColdStart(model.title(), reason));
    }
    warmUp.forgetRestarted(() -> openReport().curves);
    warmUp.limit(cutter);
    return this;
  }

  /** Describes the volume's cache. */
  public void configure(VolumeSettings next) {
    models.forEach(model -> model.configure(next));
    running = models.stream().filter(Model::isRunning).toList();
    settings = next;
  }

  /**
   * Models the next requests.
   *
   * @param scratch any instance; its contents are replaced
   */
  public void accept(RequestBatch batch, References scratch, VolumeListener listener) {
    BatchFeed current = new BatchFeed(batch, scratch, listener);
    feed = current;
    cutter.accept(batch, scratch, current);
    current.addRequestsUpTo(batch.size());
    feed = null;
  }

  /**
   * Emits the open column and the open epoch, even an empty one, as provisional. Changes nothing.
   */
  public void peek(VolumeListener listener) {
    ModelReport report = openReport();
    if (report.openColumn != null) {
      listener.column(report.openColumn);
    }
    listener.epoch(sample(report));
  }

  /** The curves that are trained on every reference so far, such as OSL's: ask once, at the end. */
  public List<CurveSample> wholeInputCurves() {
    ModelReport report = new ModelReport(true);
    running.forEach(model -> model.reportWholeInput(report));
    return report.curves;
  }

  /** The earliest that the open epoch can end. */
  public Horizon epochHorizon() {
    return cutter.horizon();
  }

  /** The earliest that the open column can end. */
  public Horizon columnHorizon() {
    Horizon nearest = Horizon.NEVER;
    for (Model model : running) {
      nearest = nearest.min(model.columnHorizon(nowMicros()));
    }
    return nearest;
  }

  /** The volume's {@link EventClock}. */
  public long nowMicros() {
    return splitter.nowMicros();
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
    warmUp.save(out);
    SavedModels.save(options.ofReferences(options.plan()), running, out);
    return out.toByteArray();
  }

  private ModelReport openReport() {
    ModelReport report = new ModelReport(true);
    running.forEach(model -> model.report(report));
    return report;
  }

  private void noteColdStart(String what, String reason) {
    notes.add(what + " started cold in epoch " + cutter.epoch() + ", because " + reason);
    if (notes.size() > MAX_NOTES) {
      notes.remove(0);
    }
  }

  private EpochSample sample(ModelReport report) {
    boolean warming = warmUp.isUnderWay();
    return new EpochSample(
        volume,
        cutter.epoch(),
        report.provisional,
        cutter.lastMicros(),
        cutter.durationMicros(),
        options.counted().windowMicros(),
        warming,
        options.blockSize(),
        cutter.references(),
        cutter.epochReferences(),
        Math.round(report.footprintBlocks) * options.blockSize(),
        settings,
        warmUp.counted(report.curves),
        report.trials,
        warming ? null : report.realCache,
        warming ? null : report.compared,
        report.leases,
        report.patterns,
        warming ? null : report.callers,
        List.copyOf(notes));
  }

  /** Passes one batch to the models, and each epoch that ends within it to the listener. */
  private final class BatchFeed implements ReferenceSink {
    private final RequestBatch batch;
    private final References scratch;
    private final VolumeListener listener;
    private int nextRequest;

    BatchFeed(RequestBatch batch, References scratch, VolumeListener listener) {
      this.batch = batch;
      this.scratch = scratch;
      this.listener = listener;
    }

    @Override
    public void add(References run) {
      for (int i = 0; i < running.size(); i++) {
        running.get(i).add(run);
      }
    }

    @Override
    public void discard(Discard discard) {
      running.forEach(model -> model.discard(discard));
    }

    @Override
    public void endEpoch() {
      addRequestsUpTo(splitter.started());
      if (listener.equals(VolumeListener.NONE) && !warmUp.isUnderWay()) {
        running.forEach(Model::endEpoch);
        return;
      }
      ModelReport report = new ModelReport(false);
      running.forEach(model -> model.reportAndEndEpoch(report));
      listener.epoch(sample(report));
      if (warmUp.isUnderWay()) {
        warmUp.endEpoch(cutter, report.curves);
        warmUp.limit(cutter);
        if (!warmUp.isUnderWay()) {
          running.forEach(Model::endWarmUp);
        }
      }
    }

    void addRequestsUpTo(int end) {
      for (int i = 0; i < running.size(); i++) {
        running.get(i).addRequests(batch, nextRequest, end, scratch);
      }
      nextRequest = end;
    }
  }
}
