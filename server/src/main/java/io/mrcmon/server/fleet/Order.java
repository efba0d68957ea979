package io.mrcmon.server.fleet;

import io.mrcmon.core.advice.epoch.Tuning;
import java.util.Comparator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The orders of the fleet's list. Figures descend, with absent ones last; ties go by name. */
public enum Order {
  GAIN,
  MISS_RATIO,
  TRAFFIC,
  FOOTPRINT,
  NAME;

  public Comparator<Volume> comparator() {
    Comparator<Tuning> order =
        switch (this) {
          case GAIN -> descending(t -> t.advice().gain());
          case MISS_RATIO ->
              descending(
                  t ->
                      t.advice().windowMissRatio() != null
                          ? t.advice().windowMissRatio()
                          : t.advice().currentMissRatio());
          case TRAFFIC ->
              descending(Tuning::referencesPerSecond).thenComparing(descending(Tuning::references));
          case FOOTPRINT -> descending(Tuning::footprintBytes);
          case NAME -> Comparator.comparing(Tuning::volume, String.CASE_INSENSITIVE_ORDER);
        };
    return Comparator.comparing(Volume::tuning, order.thenComparing(Tuning::volume));
  }

  private static Comparator<Tuning> descending(Function<Tuning, @Nullable Number> figure) {
    return Comparator.comparingDouble(
        tuning -> {
          Number value = figure.apply(tuning);
          return value == null ? Double.POSITIVE_INFINITY : -value.doubleValue();
        });
  }
}
