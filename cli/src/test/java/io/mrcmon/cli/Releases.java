package io.mrcmon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The committed fixtures: one folder for each release, written by that release's code. */
public final class Releases {
  private static final Path ROOT = Shared.root().resolve("cli/src/test/fixtures");

  private Releases() {}

  /** The releases' folders. */
  public static List<Path> all() throws IOException {
    try (Stream<Path> folders = Files.list(ROOT)) {
      return folders.sorted().toList();
    }
  }

  /**
   * Where to write a fixture, if {@code -Dmrcmon.writeFixtures=VERSION} asks for that. A fixture
   * that exists is never written again.
   */
  public static Optional<Path> fileToWrite(String name) throws IOException {
    String version = System.getProperty("mrcmon.writeFixtures");
    if (version == null) {
      return Optional.empty();
    }
    assertThat(version).matches("\\d+\\.\\d+\\.\\d+");
    Path file = ROOT.resolve(version).resolve(name);
    assertThat(file).as("a fixture is never written again").doesNotExist();
    Files.createDirectories(file.getParent());
    return Optional.of(file);
  }

  /** The lines that any release lists in the file of this name and that are not present today. */
  private static Set<String> missing(String name, Set<String> present) throws IOException {
    Set<String> released = new TreeSet<>();
    for (Path release : all()) {
      released.addAll(Files.readAllLines(release.resolve(name)));
    }
    assertThat(released).as(name).isNotEmpty();
    released.removeAll(present);
    return released;
  }

  /** Writes the list if asked to, and fails with each released entry that is not present. */
  public static void assertNothingLost(String name, Set<String> present) throws IOException {
    Optional<Path> file = fileToWrite(name);
    if (file.isPresent()) {
      Files.write(file.get(), new TreeSet<>(present));
    }
    assertThat(missing(name, present)).as("released in %s, but gone", name).isEmpty();
  }
}
