package io.mrcmon.job;

import io.mrcmon.formats.config.ConfigFile;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ConfigurationException;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.Option;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads the arguments of {@code flink run}: the flags of {@code mrcmon run}, over its YAML file.
 */
final class ClusterArguments {
  private static final String CONFIG = "config";
  private static final Pattern SECRET =
      Pattern.compile("(?is)[^=]*(password|secret|jaas\\.config|keystore\\.key)\\s*=.*");
  private static final Pattern JAAS_SECRET =
      Pattern.compile("(?i)(password|secret)\\s*+=\\s*+(?![\"']?\\$\\{)");

  private ClusterArguments() {}

  static Configuration parse(List<String> arguments) throws IOException {
    Map<String, Option<?>> options = new HashMap<>();
    JobOptions.ALL.forEach(option -> options.put(option.key(), option));
    options.put(JobKeys.SKIP_BROKER_CHECK.key(), JobKeys.SKIP_BROKER_CHECK);

    Configuration config = Configuration.DEFAULTS;
    Map<Option<?>, List<String>> flags = new LinkedHashMap<>();
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String[] parts = rest.next().split("=", 2);
      if (!parts[0].startsWith("--")) {
        throw new ConfigurationException("the job takes only options, each as --NAME VALUE");
      }
      String key = parts[0].substring(2);
      Option<?> option = options.get(key);
      if (option == null && !key.equals(CONFIG)) {
        throw new ConfigurationException(parts[0] + " is not an option of the job");
      }
      boolean flag = option != null && option.shape() == Option.Shape.FLAG;
      if (parts.length == 1 && !flag && !rest.hasNext()) {
        throw new ConfigurationException(parts[0] + " needs a value");
      }
      String value = parts.length == 2 ? parts[1] : flag ? "true" : rest.next();
      if (option == null) {
        config = ConfigFile.read(Path.of(value));
      } else {
        flags.computeIfAbsent(option, unused -> new ArrayList<>()).add(value);
      }
    }
    flags.getOrDefault(KafkaKeys.PROPERTIES, List.of()).forEach(ClusterArguments::refuseSecret);
    for (Map.Entry<Option<?>, List<String>> flag : flags.entrySet()) {
      config = config.with(flag.getKey(), flag.getValue(), "--" + flag.getKey().key());
    }
    return config;
  }

  /**
   * Refuses a secret on the command line: Flink writes a program's arguments to its log, and the
   * Kubernetes operator to its status.
   */
  private static void refuseSecret(String property) {
    String[] parts = property.split("=", 2);
    if (SECRET.matcher(property).matches()
        && (parts[0].contains("jaas")
            ? JAAS_SECRET.matcher(parts[1]).find()
            : !parts[1].strip().startsWith("${"))) {
      throw new ConfigurationException(
          "--kafka "
              + parts[0]
              + " holds a secret, and Flink logs arguments; use ${env:NAME} or ${file:PATH:KEY}");
    }
  }
}
