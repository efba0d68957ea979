package io.mrcmon.formats.config;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** The values given to options. It holds text, so that it can travel to Flink's operators. */
public final class Configuration implements Serializable {
  /** Every option at its default. */
  public static final Configuration DEFAULTS = new Configuration(Map.of());

  private static final long serialVersionUID = 1;

  private final Map<String, List<String>> texts;

  private Configuration(Map<String, List<String>> texts) {
    this.texts = texts;
  }

  /**
   * A copy in which the option has these values, which are checked now.
   *
   * @param place where the values were given, such as {@code --rate} or {@code job.yaml:3: rate}
   */
  public Configuration with(Option<?> option, List<String> values, String place) {
    try {
      Objects.requireNonNull(option.parser().apply(values));
    } catch (IllegalArgumentException e) {
      throw new ConfigurationException(place + ": " + e.getMessage(), e);
    }
    Map<String, List<String>> copy = new HashMap<>(texts);
    List<String> all = new ArrayList<>();
    if (option.shape() == Option.Shape.MAP) {
      all.addAll(texts.getOrDefault(option.key(), List.of()));
    }
    all.addAll(values);
    copy.put(option.key(), all);
    return new Configuration(copy);
  }

  public Configuration with(Option<?> option, String... values) {
    return with(option, List.of(values), "--" + option.key());
  }

  /** The text of the values that were given to any of these options, by ascending key. */
  public Map<String, List<String>> given(List<Option<?>> options) {
    Map<String, List<String>> given = new TreeMap<>(texts);
    given.keySet().retainAll(options.stream().map(Option::key).toList());
    return given;
  }

  /** Whether the user gave the option. */
  public boolean has(Option<?> option) {
    return texts.containsKey(option.key());
  }

  /** The given value, else the default; an error if there is neither. */
  public <T> T get(Option<T> option) {
    return find(option)
        .orElseThrow(() -> new ConfigurationException("--" + option.key() + " is required"));
  }

  /** The given value, else the default, else nothing. */
  public <T> Optional<T> find(Option<T> option) {
    List<String> values = texts.get(option.key());
    if (values == null && option.defaultText() != null) {
      values = List.of(option.defaultText());
    }
    return Optional.ofNullable(values).map(option.parser());
  }
}
