package io.mrcmon.formats.event;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.formats.config.TraceKeys;
import io.mrcmon.formats.trace.parse.Names;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Gives the volumes of the input topic their names, by --volume-by-key and then --rename. */
public final class VolumeNames {
  private static final String OTHERS = "*";
  private static final int REMEMBERED = 100_000;

  private final boolean byKey;
  private final Map<String, String> renames;
  private final Map<String, String> keyed = new HashMap<>();
  private final Map<String, String> renamed = new HashMap<>();

  public VolumeNames(Configuration config) {
    byKey = config.get(JobKeys.VOLUME_BY_KEY);
    renames = config.get(TraceKeys.RENAME);
  }

  /**
   * Whether --rename joins several volumes under this name, so that several keys are no surprise.
   */
  public boolean isJoined(String volume) {
    return volume.equals(renames.get(OTHERS))
        || Collections.frequency(renames.values(), volume) > 1;
  }

  boolean byKey() {
    return byKey;
  }

  String underKey(String key, String volume) {
    return key.equals(volume) ? volume : remember(keyed, key + "/" + volume, name -> name);
  }

  String rename(String volume) {
    return renames.isEmpty()
        ? volume
        : remember(
            renamed,
            volume,
            old ->
                renames.getOrDefault(
                    old, renames.getOrDefault(OTHERS, OTHERS).replace(OTHERS, old)));
  }

  /** Checking a name costs more than a request does, so each is checked once. */
  private static String remember(
      Map<String, String> known, String name, UnaryOperator<String> change) {
    if (known.size() == REMEMBERED) {
      known.clear();
    }
    return known.computeIfAbsent(name, old -> Names.checkVolume(change.apply(old)));
  }
}
