package io.mrcmon.cli.analyze;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.cli.Launched;
import io.mrcmon.cli.Main;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExactMemoryTest {
  @TempDir Path folder;

  @Test
  void anExactRunThatOutgrowsTheHeapSaysWhyAndWhatToDo() throws Exception {
    Path trace = folder.resolve("scattered.txt");
    Files.write(trace, LongStream.range(0, 1_000_000).mapToObj(i -> "" + 1000 * i).toList());
    List<Object> command = new ArrayList<>(Launched.java(System.getProperty("java.class.path")));
    command.addAll(List.of("-Xmx32m", Main.class.getName(), "analyze", "--exact", trace));

    try (Launched run = Launched.start(folder, Map.of(), command)) {
      assertThat(run.ended().status()).isOne();
      assertThat(run.ended().err())
          .contains("out of memory: --exact keeps every block", "leave it out", "-Xmx1g")
          .doesNotContain("OutOfMemoryError");
    }
  }
}
