package io.mrcmon.core.models;

import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.trials.Tuner;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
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
    report.trials = tuner().report();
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
    tuner().restore(in);
  }
}
