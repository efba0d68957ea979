package io.mrcmon.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.agent.testing.MadeUpHost;
import io.mrcmon.agent.testing.Recorded;
import io.mrcmon.cli.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command on a made-up host, whose trace buffers hold recorded pages. */
class AgentCommandTest {
  private static final Recorded RECORDED = new Recorded("6.12");

  @TempDir Path root;
  private MadeUpHost host;

  @BeforeEach
  void makeHost() throws IOException {
    host = MadeUpHost.in(root);
    host.bcache();
  }

  @Test
  void listShowsEachDevicesVolumeAndCache() {
    assertThat(agent("--list").succeeded().replaceAll(" +", " "))
        .contains(
            "/dev/bcache0 1 GiB db1:bcache-1f2e bcache:bucket=64KiB 64 MiB",
            "/dev/sda2 47.5 MiB db1:t10.ATA_Disk_S1-part2 - -");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.zst", "a.gz", "a.jsonl"})
  void aRecordingEndsWithTheCommandThatAnalyzesIt(String name) throws IOException {
    host.instance("bcache0-recording-" + ProcessHandle.current().pid(), RECORDED);
    Path file = root.resolve(name);

    String printed = agent("--device", "/dev/bcache0", "--out", file, "--for", "1ms").succeeded();

    assertThat(printed)
        .isEqualTo(
            "mrcmon analyze " + file + " --cache-size 64MiB --cache-policy bcache:bucket=64KiB\n");
    Cli analyzed = Cli.run((Object[]) printed.strip().substring("mrcmon ".length()).split(" "));
    assertThat(analyzed.succeeded()).contains("db1:bcache-1f2e");
    assertThat(analyzed.err()).contains("200 lines read");
  }

  @Test
  void aFileThatExistsIsKept() throws IOException {
    host.instance("sda2-recording-" + ProcessHandle.current().pid(), RECORDED);
    Path file = host.write("precious", "text");

    assertThat(agent("--device", "/dev/sda2", "--out", file).err()).contains("exists");
    assertThat(file).hasContent("text");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--device /dev/sdz --out x | 1 | /dev/sdz: no such device",
        "--device /proc --out x | 1 | /proc: not a block device",
        "--device /dev/sda2 --out x | 1 | tracefs is not mounted",
        "--out x | 2 | name a device",
        "--device /dev/sda2 | 2 | give either --bootstrap",
        "--device /dev/sda2 --out x --apply | 2 | needs --bootstrap"
      })
  void aMistakeIsOneLine(String flags, int status, String message) {
    Cli run = agent((Object[]) flags.split(" "));

    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).contains(message).hasLineCount(1);
  }

  private Cli agent(Object... flags) {
    return Cli.run(
        Stream.concat(Stream.of("agent", "--host-root", root), Stream.of(flags)).toArray());
  }
}
