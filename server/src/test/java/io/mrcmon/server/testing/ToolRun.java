package io.mrcmon.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs an outside program to its end. */
public record ToolRun(int status, String output) {

  public static ToolRun run(String name, String input, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Shared.tool(name).toString()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(StandardCharsets.UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new ToolRun(process.waitFor(), output);
  }

  /** The output, after checking that the program succeeded. */
  public String succeeded() {
    assertThat(status).as(output).isZero();
    return output;
  }
}
