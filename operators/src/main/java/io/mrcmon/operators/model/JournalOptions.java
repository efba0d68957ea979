package io.mrcmon.operators.model;

import com.fasterxml.jackson.core.type.TypeReference;
import io.mrcmon.core.models.ModelOptions;
import io.mrcmon.core.support.hash.Hashes;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.CounterStackKeys;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.config.Option;
import io.mrcmon.formats.config.VolumeKeys;
import io.mrcmon.formats.message.Json;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The options of the models, as the text that journals hold. A journal is replayed under the
 * options that it was written under, even if the job has been restored with others since.
 */
final class JournalOptions {
  /** Every option that {@link ModelKeys#options} depends on. */
  private static final List<Option<?>> KEYS =
      Stream.of(ModelKeys.ALL, CounterStackKeys.ALL, List.of(VolumeKeys.CACHE_POLICY))
          .<Option<?>>flatMap(List::stream)
          .toList();

  private final Map<String, ModelOptions> byText = new HashMap<>();
  private final String present;
  private final long presentHash;

  JournalOptions(Configuration config) {
    present = Json.text(config.given(KEYS));
    presentHash = Hashes.ofText(present);
    byText.put(present, ModelKeys.options(config));
  }

  /** The text of the options that the job runs under. */
  String present() {
    return present;
  }

  long presentHash() {
    return presentHash;
  }

  ModelOptions of(String text) {
    return byText.computeIfAbsent(text, JournalOptions::parse);
  }

  static ModelOptions parse(String text) {
    Map<String, List<String>> given;
    try {
      given = Json.MAPPER.readValue(text, new TypeReference<>() {});
    } catch (IOException e) {
      throw new IllegalStateException("saved state is damaged: the options " + text, e);
    }
    Configuration config = Configuration.DEFAULTS;
    for (Option<?> key : KEYS) {
      List<String> values = given.get(key.key());
      config = values == null ? config : config.with(key, values, "the saved " + key.key());
    }
    return ModelKeys.options(config);
  }
}
