package io.mrcmon.core.models;

import io.mrcmon.core.models.pattern.CallerMisses;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.requests.Discard;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The references and misses of each program counter, at the size of the volume's cache. */
final class CallersModel implements Model {
  private final ModelOptions options;
  private VolumeSettings settings = VolumeSettings.UNKNOWN;
  private @Nullable CallerMisses callers;

  private CallersModel(ModelOptions options) {
    this.options = options;
  }

  static List<CallersModel> create(ModelContext context) {
    return List.of(new CallersModel(context.options()));
  }

  @Override
  public String id() {
    return "callers";
  }

  @Override
  public String title() {
    return "the misses by caller";
  }

  @Override
  public Map<String, String> options() {
    return options.ofMiniCaches(options.plan());
  }

  /**
   * A new size or policy restarts the counts. The real caches' models know nothing of who made a
   * request, so LRU stands in for them.
   */
  @Override
  public void configure(VolumeSettings next) {
    Long sizeBytes = next.sizeBytes();
    if (sizeBytes == null) {
      callers = null;
    } else if (!sizeBytes.equals(settings.sizeBytes())
        || !next.policy().equals(settings.policy())) {
      PolicySpec policy =
          next.realCache().isPresent() ? PolicySpec.LRU : PolicySpec.parse(next.policy());
      long sizeBlocks = Math.max(1, sizeBytes / options.blockSize());
      callers = new CallerMisses(policy, sizeBlocks, options.plan());
    }
    settings = next;
  }

  @Override
  public boolean isRunning() {
    return callers != null;
  }

  @Override
  public void add(References run) {
    callers().add(run, 0, run.size);
  }

  @Override
  public void discard(Discard discard) {
    callers().discard(discard);
  }

  @Override
  public void report(ModelReport report) {
    String realCache = settings.realCache().isPresent() ? settings.policy() : null;
    report.callers = callers().report(realCache).orElse(null);
  }

  @Override
  public void endWarmUp() {
    callers().forgetCounts();
  }

  @Override
  public void save(StateWriter out) {
    callers().save(out);
  }

  @Override
  public void restore(StateReader in, int version) {
    callers().restore(in);
  }

  private CallerMisses callers() {
    return Objects.requireNonNull(callers);
  }
}
