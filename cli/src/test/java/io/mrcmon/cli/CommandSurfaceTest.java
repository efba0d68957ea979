package io.mrcmon.cli;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.mrcmon.formats.config.Keys;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Every released main class, command, flag and configuration key is still there. */
class CommandSurfaceTest {
  @Test
  void nothingThatWasReleasedIsGone() throws IOException {
    Set<String> present = new TreeSet<>();
    addMainClasses(present);
    addCommands(CommandLineParser.of(Commands.all(), List.of()), present);
    Keys.all().forEach(option -> present.add("key " + option.key()));

    Releases.assertNothingLost("surface/commands.txt", present);
  }

  private static void addMainClasses(Set<String> present) {
    for (JavaClass type :
        new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.mrcmon.cli", "io.mrcmon.job")) {
      if (type.tryGetMethod("main", String[].class).isPresent()) {
        present.add("main-class " + type.getName());
      }
    }
  }

  private static void addCommands(CommandLine command, Set<String> present) {
    String name = command.getCommandSpec().qualifiedName();
    present.add("command " + name);
    for (OptionSpec option : command.getCommandSpec().options()) {
      for (String flag : option.names()) {
        present.add("flag " + name + " " + flag + (option.arity().min() > 0 ? " VALUE" : ""));
      }
    }
    command.getSubcommands().values().forEach(subcommand -> addCommands(subcommand, present));
  }
}
