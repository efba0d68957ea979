package io.mrcmon.formats.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.mrcmon.formats.message.Json;
import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Output that the real tools make here, against the totals that they report themselves. */
class RealToolsTest {
  @TempDir Path folder;

  @Test
  void fiosLogAgreesWithItsReport() throws Exception {
    Path log = folder.resolve("io.log");
    Path data = folder.resolve("my data");
    String report =
        run(
            Shared.tool("fio"),
            "--name=mix",
            "--filename=" + data,
            "--size=4m",
            "--rw=randrw",
            "--bsrange=512-64k",
            "--fsync=16",
            "--write_iolog=" + log,
            "--output-format=json");
    JsonNode job = Json.MAPPER.readTree(report.substring(report.indexOf('{'))).at("/jobs/0");

    ReadResult read = ReadResult.file(log, "rename: {'" + data + "': data}");

    assertThat(read.summary().layout()).isEqualTo("fio (detected)");
    for (String op : List.of("read", "write")) {
      assertThat(lengths(read, op).count())
          .isPositive()
          .isEqualTo(job.at("/" + op + "/total_ios").asLong());
      assertThat(lengths(read, op).sum()).isEqualTo(job.at("/" + op + "/io_bytes").asLong());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "nvme, q, Queued",
    "nvme, d, Dispatches",
    "sdb, q, Queued",
    "sdb, d, Dispatches",
    "nvme, c, Completed"
  })
  void blkparsesTextAgreesWithItsSummaryAndWithTheBinaryFiles(
      String device, String action, String heading) throws Exception {
    // blkparse wants each file named for the CPU of its events, and stops at a CPU with no file.
    for (int cpu = 0; cpu < 4; cpu++) {
      Files.createFile(folder.resolve(device + ".blktrace." + cpu));
    }
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(Shared.trace("linux"), device + ".blktrace.*")) {
      for (Path file : files) {
        byte[] events = Files.readAllBytes(file);
        Files.write(folder.resolve(device + ".blktrace." + events[40]), events);
      }
    }
    String text = run(Shared.tool("blkparse"), "-D", folder, "-i", device);
    String totals = text.substring(Math.max(0, text.lastIndexOf("\nTotal (")));

    ReadResult parsed =
        ReadResult.file(Files.writeString(folder.resolve("parsed.txt"), text), "action: " + action);
    ReadResult binary =
        ReadResult.file(Shared.trace("linux/" + device + ".blktrace.*"), "action: " + action);

    for (String op : List.of("Read", "Write")) {
      Matcher total =
          Pattern.compile(op + "s? " + heading + ": +([\\d,]+), +([\\d,]+)([KM])iB")
              .matcher(totals);
      assertThat(total.find()).isTrue();
      long count = Long.parseLong(total.group(1).replace(",", ""));
      long requeued =
          action.equals("d")
              ? text.lines()
                  .filter(line -> line.matches(".* R +" + op.charAt(0) + "\\w* \\d+ \\+ .*"))
                  .count()
              : 0;
      // blkparse counts a requeued request's every dispatch, and takes its bytes off once for each.
      assertThat(lengths(parsed, op).count()).isBetween(count - requeued, count);
      if (requeued > 0) {
        continue;
      }
      long unit = total.group(3).equals("K") ? 1024 : 1024 * 1000;
      assertThat(lengths(parsed, op).sum() / unit)
          .isEqualTo(Long.parseLong(total.group(2).replace(",", "")));
    }
    assertThat(withoutTimes(binary)).isNotEmpty();
    assertThat(withoutTimes(binary).equals(withoutTimes(parsed)))
        .as("the same requests in the same order")
        .isTrue();
  }

  private static List<String> withoutTimes(ReadResult read) {
    return read.requests().stream().map(request -> request.replaceFirst(" \\d+", "")).toList();
  }

  private static LongStream lengths(ReadResult read, String op) {
    return read.requests().stream()
        .map(request -> request.split(" "))
        .filter(words -> words[2].equalsIgnoreCase(op))
        .mapToLong(words -> Long.parseLong(words[4]));
  }

  private String run(Object... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).isZero();
    return output;
  }
}
