package io.mrcmon.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.testing.Finished;
import io.mrcmon.testing.Manual;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import net.openhft.hashing.LongHashFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses the built jars as another project would. */
class LibraryIT {
  private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");

  @TempDir Path folder;

  @Test
  void theManualsExampleRunsAsAModuleAndPrintsWhatTheManualShows() throws Exception {
    assertThat(run(Manual.example("library.md", "java")))
        .isEqualTo(Manual.example("library.md", "text"));
  }

  /** A loop reuses each block after 100 references: a lease of 100 covers that, and 50 does not. */
  @Test
  void aModuleCanRunTheLeaseCache() throws Exception {
    String source =
        """
        package example;

        import io.mrcmon.core.lease.Seal;

        public class Example {
          public static void main(String[] args) {
            for (int lease : new int[] {100, 50}) {
              Seal cache = new Seal(0.1);
              int hits = 0;
              for (int i = 0; i < 1000; i++) {
                hits += cache.access(i % 100, lease) ? 1 : 0;
              }
              System.out.println(hits);
            }
          }
        }
        """;

    assertThat(run(source).lines()).containsExactly("900", "0");
  }

  @Test
  void aModuleCannotUseTheOtherPackages() throws Exception {
    Finished javac =
        compile("package example; class Example { io.mrcmon.core.models.policy.Cache c; }");

    assertThat(javac.err()).contains("package io.mrcmon.core.models.policy is not visible");
  }

  @Test
  void theSourcesAreAllThere() throws Exception {
    assertThat(entries("sources"))
        .contains(
            "module-info.java",
            "io/mrcmon/core/BlockCache.java",
            "io/mrcmon/core/models/policy/Arc.java");
  }

  @Test
  void theJavadocCoversOnlyTheExportedPackages() throws Exception {
    assertThat(entries("javadoc"))
        .contains(
            "io.mrcmon.core/io/mrcmon/core/BlockCache.html",
            "io.mrcmon.core/io/mrcmon/core/MissRatioMonitor.html",
            "io.mrcmon.core/io/mrcmon/core/lease/Seal.html")
        .noneMatch(name -> name.matches(".*io/mrcmon/core/(?!class-use/|lease/)[^/]+/.*"));
  }

  /** Compiles and runs a module, and returns what it prints. */
  private String run(String source) throws Exception {
    compile(source).succeeded();
    return Finished.run(
            folder,
            Map.of(),
            JDK.resolve("java"),
            "-Duser.language=en",
            "--module-path=classes" + File.pathSeparator + modulePath(),
            "--module=example/example.Example")
        .succeeded();
  }

  private Finished compile(String source) throws Exception {
    Files.writeString(folder.resolve("Example.java"), source);
    Files.writeString(
        folder.resolve("module-info.java"), "module example { requires io.mrcmon.core; }");
    return Finished.run(
        folder,
        Map.of(),
        JDK.resolve("javac"),
        "-J-Duser.language=en",
        "--module-path=" + modulePath(),
        "-d",
        "classes",
        "module-info.java",
        "Example.java");
  }

  private static String modulePath() throws URISyntaxException {
    return String.join(File.pathSeparator, jarOf(BlockCache.class), jarOf(LongHashFunction.class));
  }

  private static List<String> entries(String classifier) throws IOException, URISyntaxException {
    String jar = jarOf(BlockCache.class).replaceFirst("\\.jar$", "-" + classifier + ".jar");
    try (ZipFile zip = new ZipFile(jar)) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }

  private static String jarOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }
}
