package io.mrcmon.cli.command;

import io.mrcmon.formats.config.Option;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How a command is called.
 *
 * @param name one word, or two for a command in a group, such as {@code history mrc}
 * @param arguments how help shows the arguments: empty for none, {@code VOLUME} for one, {@code
 *     TRACE...} for one or more, and in brackets if optional
 */
public record Usage(String name, String arguments, String summary, List<Option<?>> options) {

  /** Takes the options in groups; one that is in two groups is listed once. */
  @SafeVarargs
  public static Usage of(
      String name, String arguments, String summary, List<? extends Option<?>>... groups) {
    Map<String, Option<?>> options = new LinkedHashMap<>();
    for (List<? extends Option<?>> group : groups) {
      group.forEach(option -> options.putIfAbsent(option.key(), option));
    }
    return new Usage(name, arguments, summary, List.copyOf(options.values()));
  }
}
