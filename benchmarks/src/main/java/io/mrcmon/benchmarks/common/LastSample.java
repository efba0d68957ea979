package io.mrcmon.benchmarks.common;

import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.counterstack.Column;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps the last sample that a volume's models emit. */
public final class LastSample implements VolumeListener {
  private @Nullable EpochSample last;

  public EpochSample get() {
    return Objects.requireNonNull(last);
  }

  @Override
  public void epoch(EpochSample sample) {
    last = sample;
  }

  @Override
  public void column(Column column) {}
}
