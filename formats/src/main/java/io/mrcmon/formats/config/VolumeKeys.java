package io.mrcmon.formats.config;

import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.real.spec.Device;
import io.mrcmon.core.models.real.spec.RealCache;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.support.units.Sizes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The options that describe the real caches, where the volumes topic says nothing. */
public final class VolumeKeys {
  /** 16 PiB, which keeps every multiple that the models take of a size within 64 bits. */
  private static final long MAX_CACHE_BYTES = 1L << 54;

  /** The smallest block size. */
  private static final long MIN_CACHE_BYTES = 512;

  private static final int MAX_POOL_NAME = 255;

  public static final Option<Long> CACHE_SIZE =
      Option.of("cache-size", "SIZE", null, VolumeKeys::cacheSize, "The real cache's size.");

  public static final Option<String> CACHE_POLICY =
      Option.of(
          "cache-policy",
          "POLICY",
          "lru",
          VolumeKeys::policy,
          "The real cache's policy: "
              + RealCache.labels()
              + " or a textbook one, with its parameters.");

  public static final Option<Double> TARGET =
      Option.of(
          "target-miss-ratio",
          "RATIO",
          null,
          Parsers.doubleIn(0, 1),
          "The miss ratio to size the cache for.");

  public static final Option<String> POOL =
      Option.of("pool", "NAME", null, VolumeKeys::pool, "The pool whose cache the volume shares.");

  public static final Option<Double> WEIGHT =
      Option.of(
          "weight",
          "W",
          "1",
          Parsers.doubleIn(0, 1e6),
          "What one of the volume's misses counts for in its pool.");

  public static final Option<Long> MIN_SIZE =
      Option.of(
          "min-size",
          "SIZE",
          "0",
          VolumeKeys::size,
          "The least that its pool must give the volume.");

  public static final Option<String> SLOW_DEVICE =
      Option.of(
          "slow-device",
          "DEVICE",
          null,
          VolumeKeys::device,
          "The device behind a real cache: one of "
              + Device.presets()
              + ", with figures as in hdd:latency=6ms:bandwidth=200MB.");

  public static final Option<String> FAST_DEVICE =
      Option.of(
          "fast-device",
          "DEVICE",
          null,
          VolumeKeys::device,
          "The cache's own device, likewise. It also takes a price a GiB and rated drive writes a day, as in nvme:price=0.08:endurance=1.");

  /** The settings of one volume. */
  public static final List<Option<?>> SETTINGS =
      List.of(CACHE_SIZE, CACHE_POLICY, TARGET, POOL, WEIGHT, MIN_SIZE, SLOW_DEVICE, FAST_DEVICE);

  public static final Option<Map<String, String>> VOLUME_SETTINGS =
      Option.map(
          "volume-settings",
          "VOLUME=KEY=VALUE,...",
          VolumeKeys::checkedOverrides,
          "One volume's exceptions to the settings above, as in db-1=cache-size=8GiB,weight=2.");

  public static final Option<Map<String, Long>> POOL_BUDGETS =
      Option.map(
          "pool-budget",
          "POOL=SIZE",
          VolumeKeys::cacheSize,
          "The cache that a pool divides. By default, the sum of its volumes' sizes.");

  public static final List<Option<?>> ALL =
      Stream.concat(SETTINGS.stream(), Stream.of(VOLUME_SETTINGS, POOL_BUDGETS)).toList();

  private VolumeKeys() {}

  /** What the configuration says of a volume. */
  public static VolumeSettings settingsOf(Configuration config, String volume) {
    Configuration own = withOverrides(config, config.get(VOLUME_SETTINGS).getOrDefault(volume, ""));
    return overlay(own, VolumeSettings.UNKNOWN);
  }

  /** {@code defaults}, with whichever of {@link #SETTINGS} the configuration gives. */
  public static VolumeSettings overlay(Configuration given, VolumeSettings defaults) {
    return new VolumeSettings(
        given.find(CACHE_SIZE).orElse(defaults.sizeBytes()),
        given.has(CACHE_POLICY) ? given.get(CACHE_POLICY) : defaults.policy(),
        given.find(TARGET).orElse(defaults.targetMissRatio()),
        given.find(POOL).orElse(defaults.pool()),
        given.has(WEIGHT) ? given.get(WEIGHT) : defaults.weight(),
        given.has(MIN_SIZE) ? given.get(MIN_SIZE) : defaults.minSizeBytes(),
        given.find(SLOW_DEVICE).orElse(defaults.slowDevice()),
        given.find(FAST_DEVICE).orElse(defaults.fastDevice()));
  }

  static long cacheSize(String text) {
    long bytes = size(text);
    if (bytes < MIN_CACHE_BYTES) {
      throw new IllegalArgumentException(
          bytes + " bytes cannot hold a block; give a unit, as in 8GiB");
    }
    return bytes;
  }

  static long size(String text) {
    long bytes = Sizes.parse(text);
    if (bytes > MAX_CACHE_BYTES) {
      throw new IllegalArgumentException("'" + text + "' is over the limit of 16PiB");
    }
    return bytes;
  }

  private static String policy(String text) {
    if (RealCacheSpec.isNamedBy(text)) {
      return RealCacheSpec.parse(text).label();
    }
    PolicySpec policy = PolicySpec.parse(text);
    if (policy.isBound()) {
      throw new IllegalArgumentException(
          text + " needs to know the future, so no cache can run it");
    }
    return policy.label();
  }

  private static String device(String text) {
    Objects.requireNonNull(Device.parse(text));
    return text.replace(" ", "");
  }

  private static String pool(String name) {
    if (name.isEmpty() || name.length() > MAX_POOL_NAME) {
      throw new IllegalArgumentException(
          "a pool's name takes 1 to " + MAX_POOL_NAME + " characters");
    }
    return name;
  }

  private static String checkedOverrides(String text) {
    try {
      withOverrides(Configuration.DEFAULTS, text);
      return text;
    } catch (ConfigurationException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private static Configuration withOverrides(Configuration config, String text) {
    Configuration result = config;
    for (String override : text.split(",", -1)) {
      if (!override.isBlank()) {
        String[] pair = override.split("=", 2);
        Option<?> option =
            SETTINGS.stream()
                .filter(setting -> pair.length == 2 && setting.key().equals(pair[0].strip()))
                .findFirst()
                .orElseThrow(() -> unknown(override));
        result = result.with(option, List.of(pair[1]), option.key());
      }
    }
    return result;
  }

  private static ConfigurationException unknown(String override) {
    String keys = SETTINGS.stream().map(Option::key).collect(Collectors.joining(", "));
    return new ConfigurationException("'" + override + "' is not KEY=VALUE with one of " + keys);
  }
}
