package io.mrcmon.core.models;

import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.curves.PointSample;
import io.mrcmon.core.curves.Polyline;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.trials.Tuner;
import io.mrcmon.core.models.trials.TunerReport;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The trials of other policies, parameters and splits at the size of the volume's cache. */
final class TrialsModel implements Model {
  private final ModelOptions options;
  private VolumeSettings settings = VolumeSettings.UNKNOWN;
  private @Nullable Tuner tuner;

  private TrialsModel(ModelOptions options) {
    this.options = options;
  }

  static List<TrialsModel> create(ModelContext context) {
    return List.of(new TrialsModel(context.options()));
  }

  @Override
  public String id() {
    return "trials";
  }

  @Override
  public String title() {
    return "the trials at the real size";
  }

  @Override
  public int stateVersion() {
    return 2;
  }

  @Override
  public Map<String, String> options() {
    Map<String, String> own = options.ofMiniCaches(options.plan());
    own.put("policies", Tuner.rivals(options.plan()).toString());
    return own;
  }

  /** A new size or policy restarts the trials. */
  @Override
  public void configure(VolumeSettings next) {
    Long sizeBytes = next.sizeBytes();
    if (sizeBytes == null || next.realCache().isPresent()) {
      tuner = null;
    } else if (!sizeBytes.equals(settings.sizeBytes())
        || !next.policy().equals(settings.policy())) {
      long sizeBlocks = Math.max(1, sizeBytes / options.blockSize());
      tuner = new Tuner(PolicySpec.parse(next.policy()), sizeBlocks, options.plan());
    }
    settings = next;
  }

  @Override
  public boolean isRunning() {
    return tuner != null;
  }

  @Override
  public void add(References run) {
    tuner().add(run, 0, run.size);
  }

  @Override
  public void discard(Discard discard) {
    tuner().discard(discard);
  }

  @Override
  public void report(ModelReport report) {
    TunerReport trials = tuner().report();
    report.trials = trials;
    if (options.plan().followsFootprint() && !options.plan().sampling().isExact()) {
      report.curves.replaceAll(curve -> isOwn(curve) ? withRealSize(curve, trials) : curve);
    }
  }

  private boolean isOwn(CurveSample curve) {
    return curve.kind() == CurveKind.POLICY
        && PolicySpec.parse(curve.policy()).equals(PolicySpec.parse(settings.policy()));
  }

  /** Adds the real size to the curve, which could only guess at it between two sizes of a cliff. */
  private CurveSample withRealSize(CurveSample curve, TunerReport trials) {
    PointSample own = tuner().untuned();
    long[] sizes = curve.points().stream().mapToLong(PointSample::sizeBytes).toArray();
    int place = -Arrays.binarySearch(sizes, own.sizeBytes()) - 1;
    long earlier = curve.references() - trials.references();
    if (place < 0
        || place == sizes.length
        || earlier < 0
        || trials.references() < Math.max(1, curve.epochReferences())
        || !trials.areWarm(curve.references(), own.sizeBytes() / options.blockSize())) {
      return curve;
    }
    // The references before the trials began are taken to have missed as the curve says.
    double[] misses = curve.points().stream().mapToDouble(PointSample::misses).toArray();
    double ratio =
        Polyline.at(sizes, misses, (double) curve.references(), own.sizeBytes())
            / curve.references();
    List<PointSample> points = new ArrayList<>(curve.points());
    points.add(place, own.withLifetime(own.misses() + ratio * earlier, own.margin()));
    return curve.with(curve.notes(), points);
  }

  @Override
  public void endEpoch() {
    tuner().endEpoch();
  }

  private Tuner tuner() {
    return Objects.requireNonNull(tuner);
  }

  @Override
  public void save(StateWriter out) {
    tuner().save(out);
  }

  @Override
  public void restore(StateReader in, int version) {
    tuner().restore(in, version);
  }
}
