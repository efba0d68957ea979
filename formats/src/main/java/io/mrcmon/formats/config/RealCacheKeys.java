package io.mrcmon.formats.config;

import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.real.RealCacheOptions;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import java.util.List;

/** The options of the models of dm-cache, bcache and Open CAS. */
public final class RealCacheKeys {
  public static final Option<Double> REQUEST_RATE =
      Option.of(
          "request-rate",
          "N",
          "1000",
          Parsers.doubleIn(0.001, 1e9),
          "The requests a second of a trace without times. dm-cache and bcache act on the clock.");

  public static final Option<Boolean> COMPARE =
      Option.flag(
          "compare-caches", "Compare dm-cache, bcache and Open CAS, each at its best settings.");

  private RealCacheKeys() {}

  /** The real caches that {@code --policies} names. */
  public static List<RealCacheSpec> named(Configuration config) {
    return config.get(ModelKeys.POLICIES).stream()
        .filter(RealCacheSpec::isNamedBy)
        .map(RealCacheSpec::parse)
        .distinct()
        .toList();
  }

  /** Refuses a size that the settings' own cache would refuse. */
  public static void checkSize(VolumeSettings settings, String place) {
    Long sizeBytes = settings.sizeBytes();
    if (sizeBytes != null) {
      settings.realCache().ifPresent(spec -> checkSize(spec, sizeBytes, place));
    }
  }

  /** Refuses a size that the cache would refuse, naming those that it takes. */
  public static void checkSize(RealCacheSpec spec, long sizeBytes, String place) {
    spec.refusal(sizeBytes)
        .ifPresent(
            refusal -> {
              throw new ConfigurationException(place + ": " + refusal);
            });
  }

  static RealCacheOptions options(Configuration config) {
    List<Long> sizes = config.get(ModelKeys.SIZES).stream().distinct().sorted().toList();
    named(config).forEach(spec -> sizes.forEach(size -> checkSize(spec, size, "--sizes")));
    checkSize(VolumeKeys.overlay(config, VolumeSettings.UNKNOWN), "--cache-size");
    for (String volume : config.get(VolumeKeys.VOLUME_SETTINGS).keySet()) {
      checkSize(VolumeKeys.settingsOf(config, volume), "--volume-settings " + volume);
    }
    return new RealCacheOptions(
        named(config), sizes, config.get(REQUEST_RATE), config.get(COMPARE));
  }
}
