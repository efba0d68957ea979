package io.mrcmon.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Holds the exported packages to what was released. Each file in {@code src/test/api} lists what
 * one release added, and never changes afterwards.
 */
class ApiTest {
  private static final List<String> PACKAGES = List.of("io.mrcmon.core", "io.mrcmon.core.lease");
  private static final Path CLASSES = Shared.root().resolve("core/target/classes");

  @Test
  void everyReleasedSignatureIsStillThere() throws Exception {
    assertThat(signatures()).containsAll(released());
  }

  @Test
  void nothingIsExportedWithoutBeingListed() throws Exception {
    assertThat(signatures()).isSubsetOf(released());
  }

  @Test
  void noSignatureNamesAClassThatIsNotExported() throws Exception {
    assertThat(signatures())
        .noneMatch(
            Pattern.compile("io\\.mrcmon\\.(?!core\\.(lease\\.)?[A-Z])|net\\.|com\\.")
                .asPredicate());
  }

  @Test
  void theModuleExportsOnlyTheListedPackages() throws IOException {
    byte[] bytes = Files.readAllBytes(CLASSES.resolve("module-info.class"));
    ModuleDescriptor module = ModuleDescriptor.read(ByteBuffer.wrap(bytes));

    assertThat(module.name()).isEqualTo("io.mrcmon.core");
    assertThat(module.exports())
        .map(ModuleDescriptor.Exports::source)
        .containsExactlyInAnyOrderElementsOf(PACKAGES);
    assertThat(module.opens()).isEmpty();
  }

  private static List<String> released() throws IOException {
    List<String> lines = new ArrayList<>();
    for (Path release : files(Shared.root().resolve("core/src/test/api"))) {
      lines.addAll(Files.readAllLines(release));
    }
    assertThat(lines).isNotEmpty();
    return lines;
  }

  private static Set<String> signatures() throws IOException, ClassNotFoundException {
    Set<String> lines = new TreeSet<>();
    for (Class<?> type : classesOfExportedPackages()) {
      if (visible(type.getModifiers())) {
        lines.add(type.toGenericString());
        for (Type parent : type.getGenericInterfaces()) {
          lines.add(type.getName() + " implements " + parent.getTypeName());
        }
        Stream.of(type.getDeclaredConstructors())
            .filter(member -> visible(member.getModifiers()))
            .map(Constructor::toGenericString)
            .forEach(lines::add);
        Stream.of(type.getDeclaredMethods())
            .filter(member -> visible(member.getModifiers()))
            .map(Method::toGenericString)
            .forEach(lines::add);
        Stream.of(type.getDeclaredFields())
            .filter(member -> visible(member.getModifiers()))
            .map(Field::toGenericString)
            .forEach(lines::add);
      }
    }
    return lines;
  }

  private static List<Class<?>> classesOfExportedPackages()
      throws IOException, ClassNotFoundException {
    List<Class<?>> types = new ArrayList<>();
    for (String name : PACKAGES) {
      for (Path file : files(CLASSES.resolve(name.replace('.', '/')))) {
        types.add(Class.forName(name + "." + file.getFileName().toString().replace(".class", "")));
      }
    }
    return types;
  }

  private static boolean visible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
