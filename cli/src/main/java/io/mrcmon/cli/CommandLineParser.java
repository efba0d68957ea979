package io.mrcmon.cli;

import io.mrcmon.cli.command.Command;
import io.mrcmon.cli.command.Usage;
import io.mrcmon.formats.config.ConfigFile;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.Option;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** Turns the commands' declared options into a parser, and what it parsed into a configuration. */
final class CommandLineParser {
  private static final String CONFIG = "--config";

  static {
    // Otherwise picocli searches every jar for Groovy, and loads converters that no option uses.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
  }

  private CommandLineParser() {}

  /** A parser for {@code args}. To start fast, only the command that they name gets its options. */
  static CommandLine of(List<Command> commands, List<String> args) {
    CommandSpec root =
        withHelp(CommandSpec.create().name("mrcmon"), "Miss ratio curves and cache advice.");
    root.addOption(
        OptionSpec.builder("--version").versionHelp(true).description("Show the version.").build());
    boolean named = !args.isEmpty() && commands.stream().anyMatch(c -> isNamed(c, args.get(0)));
    for (Command command : commands) {
      if (!named || isNamed(command, args.get(0))) {
        add(root, command);
      }
    }
    return new CommandLine(root)
        .setExpandAtFiles(false)
        .setInterpolateVariables(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(30);
  }

  static Configuration configuration(Usage usage, ParseResult parsed) throws IOException {
    String file = parsed.matchedOptionValue(CONFIG, "");
    Configuration config = file.isEmpty() ? Configuration.DEFAULTS : ConfigFile.read(Path.of(file));
    for (Option<?> option : usage.options()) {
      OptionSpec given = parsed.matchedOption("--" + option.key());
      if (given != null) {
        List<String> values =
            option.shape() == Option.Shape.FLAG
                ? List.of(String.valueOf(given.<Boolean>getValue()))
                : given.stringValues();
        config = config.with(option, values, given.longestName());
      }
    }
    return config;
  }

  static List<String> arguments(ParseResult parsed) {
    return parsed.matchedPositionalValue(0, List.of());
  }

  private static boolean isNamed(Command command, String word) {
    return (command.usage().name() + " ").startsWith(word + " ");
  }

  private static void add(CommandSpec root, Command command) {
    Usage usage = command.usage();
    CommandSpec spec = withHelp(CommandSpec.wrapWithoutInspection(command), usage.summary());
    usage.options().forEach(option -> spec.addOption(optionSpec(option)));
    spec.addOption(
        OptionSpec.builder(CONFIG)
            .type(String.class)
            .paramLabel("FILE")
            .description("A YAML file with any of these options as keys. Flags override it.")
            .build());
    if (!usage.arguments().isEmpty()) {
      spec.addPositional(positional(usage.arguments()));
    }
    int space = usage.name().indexOf(' ');
    CommandSpec parent = space < 0 ? root : group(root, usage.name().substring(0, space));
    parent.addSubcommand(usage.name().substring(space + 1), spec);
    if (space >= 0) {
      parent
          .usageMessage()
          .description("One of: " + String.join(", ", parent.subcommands().keySet()) + ".");
    }
  }

  private static CommandSpec group(CommandSpec root, String name) {
    if (!root.subcommands().containsKey(name)) {
      root.addSubcommand(name, withHelp(CommandSpec.create(), ""));
    }
    return Objects.requireNonNull(root.subcommands().get(name)).getCommandSpec();
  }

  private static PositionalParamSpec positional(String label) {
    return PositionalParamSpec.builder()
        .paramLabel(label)
        .hideParamSyntax(true)
        .arity((label.startsWith("[") ? "0" : "1") + ".." + (label.contains("...") ? "*" : "1"))
        .index(label.contains("...") ? "0..*" : "0")
        .required(!label.startsWith("["))
        .type(List.class)
        .auxiliaryTypes(String.class)
        .build();
  }

  private static OptionSpec optionSpec(Option<?> option) {
    OptionSpec.Builder spec = OptionSpec.builder("--" + option.key());
    String description = option.description();
    if (option.shape() == Option.Shape.FLAG) {
      spec.type(boolean.class);
    } else {
      spec.type(List.class).auxiliaryTypes(String.class).arity("1").paramLabel(option.label());
      String initial = option.defaultText();
      description += initial == null || initial.isEmpty() ? "" : " Default: " + initial + ".";
    }
    return spec.description(description.replace("%", "%%")).build();
  }

  private static CommandSpec withHelp(CommandSpec spec, String summary) {
    spec.usageMessage().description(summary).sortOptions(false).abbreviateSynopsis(true);
    return spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
  }
}
