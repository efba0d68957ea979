package io.mrcmon.cli.analyze;

import io.mrcmon.core.advice.epoch.EpochTracker;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.curves.Smoother;
import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.ModelOptions;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One volume's models and epochs, driven as the job's operators drive them. */
final class Analysis implements VolumeListener {
  private final VolumeModel model;
  private final EpochTracker tracker = new EpochTracker();
  private final Consumer<Column> columns;
  private @Nullable Result last;
  private boolean endedInWarmUp;

  /**
   * A volume's last message, and the counts behind it.
   *
   * @param curves with their misses unrounded
   */
  record Result(Tuning tuning, List<CurveSample> curves) {
    /** Adds curves that are known only for the whole input. */
    Result with(List<CurveSample> bounds) {
      Stream<Curve> published =
          bounds.stream().map(bound -> Smoother.EMPTY.with(bound).curve(bound));
      return new Result(
          tuning.withCurves(Stream.concat(tuning.curves().stream(), published).toList()),
          Stream.concat(curves.stream(), bounds.stream()).toList());
    }
  }

  Analysis(String volume, ModelOptions options, VolumeSettings settings, Consumer<Column> columns) {
    model = new VolumeModel(volume, options);
    model.configure(settings);
    this.columns = columns;
  }

  void accept(RequestBatch batch, References scratch) {
    model.accept(batch, scratch, this);
  }

  boolean hasReferences() {
    return model.references() > 0;
  }

  /** Why {@link #finish} gave nothing. */
  String whyEmpty() {
    return hasReferences()
        ? "it ends within the warm-up; without times, give --warm-up as a number of references"
        : "no request makes a reference";
  }

  /** Ends the input. Empty if none of the volume's references was counted. */
  Optional<Result> finish() {
    if (model.references() > 0) {
      Result closed = model.hasOpenEpoch() ? null : last;
      model.peek(this);
      last = closed != null ? closed : last;
    }
    return Optional.ofNullable(last)
        .filter(result -> !endedInWarmUp)
        .map(result -> result.with(model.wholeInputCurves()));
  }

  @Override
  public void epoch(EpochSample sample) {
    endedInWarmUp = sample.warmingUp() || (endedInWarmUp && sample.epochReferences() == 0);
    last = new Result(tracker.accept(sample), sample.curves());
  }

  @Override
  public void column(Column column) {
    columns.accept(column);
  }
}
