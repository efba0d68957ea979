package io.mrcmon.dist;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.cli.command.Usage;
import io.mrcmon.cli.serve.ServeCommand;
import io.mrcmon.formats.config.ConfigFile;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.Option;
import io.mrcmon.job.JobOptions;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a container's arguments with the product's own options, and throws for what is wrong. */
final class ContainerOptions {
  private ContainerOptions() {}

  /** The job's options. {@code files} maps each path in the container to one in the project. */
  static Configuration ofJob(List<String> arguments, Map<String, String> files) throws IOException {
    Configuration config = read(arguments, JobOptions.ALL, files);
    JobOptions.check(config);
    return config;
  }

  static Configuration ofServe(List<String> arguments, Map<String, String> files)
      throws IOException {
    return of(new ServeCommand().usage(), arguments, files);
  }

  static Configuration of(Usage usage, List<String> arguments, Map<String, String> files)
      throws IOException {
    assertThat(arguments).startsWith(usage.name());
    return read(arguments.subList(1, arguments.size()), usage.options(), files);
  }

  private static Configuration read(
      List<String> arguments, List<Option<?>> options, Map<String, String> files)
      throws IOException {
    Map<String, String> flags = new HashMap<>();
    arguments.stream().map(word -> word.split("=", 2)).forEach(pair -> flags.put(pair[0], pair[1]));
    String file = flags.remove("--config");
    assertThat(files).as("the mounted files").containsKey(file);
    Configuration config = ConfigFile.read(Project.path(files.get(file)));
    for (Option<?> option : options) {
      String value = flags.remove("--" + option.key());
      config = value == null ? config : config.with(option, value);
    }
    assertThat(flags).as("unknown flags").isEmpty();
    return config;
  }
}
