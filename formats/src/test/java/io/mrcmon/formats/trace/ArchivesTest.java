package io.mrcmon.formats.trace;

import static io.mrcmon.formats.trace.LayoutContractTest.compress;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tar archives, and the limits on what any input unpacks to. */
class ArchivesTest {
  private static final String TRACE = "offset,length\n4096,512\n";

  @TempDir Path folder;

  @Test
  void eachMemberIsATraceNamedAfterItself() throws IOException {
    byte[] inner = new TarBuilder().add("c.txt", "9\n").bytes();
    byte[] tar =
        new TarBuilder()
            .add("./set/", '5', new byte[0])
            .add("./set/a.csv", TRACE)
            .add("./set/._a.csv", "\0\5\26\7")
            .add("./set/README", TRACE)
            .add("./set/empty.csv", "")
            .add(
                "././@LongLink",
                'L',
                ("x/".repeat(60) + "b.csv.bz2\0").getBytes(StandardCharsets.UTF_8))
            .add("x/x/", compress("bzip2", TRACE.getBytes(StandardCharsets.UTF_16)))
            .add("./old/a.csv", TRACE)
            .add("./set/more.tgz", compress("gzip", inner))
            .bytes();
    Path file = Files.write(folder.resolve("a.tar.xz"), compress("xz", tar));

    ReadResult read = ReadResult.file(file, "");

    assertThat(read.requests())
        .containsExactly(
            "a - READ 4096 512", "b - READ 4096 512", "old/a.csv - READ 4096 512", "c - READ 9 -");
    assertThat(read.summaries().get(3).layout()).isEqualTo("ids (detected), xz, tar, gzip, tar");
    assertThat(read.messages()).contains(file + "/set/README: passed over, by its name");
    assertThat(folder.toFile().list()).containsExactly("a.tar.xz");
  }

  @Test
  void archivesThatWereJoinedAreAllRead() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(Arrays.copyOf(new TarBuilder().add("a", "1\n").bytes(), 10_240));
    joined.write(new TarBuilder().add("b", "2\n").bytes());

    assertThat(ReadResult.bytes(joined.toByteArray(), "").requests())
        .containsExactly("a - READ 1 -", "b - READ 2 -");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "format: alibaba"})
  void onlyASmallMemberOfNoLayoutIsPassedOver(String options) throws IOException {
    String trace = "5,W,512,512,1577808000000009\n";
    ReadResult read =
        ReadResult.bytes(
            new TarBuilder().add("sizes.csv", "5,4294967296\n").add("io.csv", trace).bytes(),
            options);

    assertThat(read.requests()).containsExactly("5 1577808000000009 WRITE 512 512");
    assertThat(read.messages())
        .anyMatch(m -> m.startsWith("standard input/sizes.csv: passed over"));
    assertThatThrownBy(
            () ->
                ReadResult.bytes(
                    new TarBuilder()
                        .add("io.csv", trace)
                        .add("big.csv", "5,4294967296\n".repeat(90_000))
                        .bytes(),
                    options))
        .hasMessageStartingWith("standard input/big.csv: no ");
    assertThatThrownBy(
            () ->
                ReadResult.bytes(
                    new TarBuilder().add("io.csv", trace + "5,W,x,512,9\n").bytes(), options))
        .hasMessageStartingWith("standard input/io.csv:2: offset 'x'");
  }

  @Test
  void anArchiveOfNothingKnownSaysWhy() {
    assertThatThrownBy(() -> ReadResult.bytes(new TarBuilder().add("a.csv", "1,2\n").bytes(), ""))
        .hasMessageStartingWith("standard input/a.csv: no known layout has lines like '1,2'");
  }

  @Test
  void theFilesOfEachCpuAreMerged() throws IOException {
    byte[] tar =
        new TarBuilder()
            .add(
                "t/sdb.blktrace.0", SampleTraces.blktraceEvent(ByteOrder.LITTLE_ENDIAN, 2000, 1, 2))
            .add(
                "t/sdb.blktrace.1", SampleTraces.blktraceEvent(ByteOrder.LITTLE_ENDIAN, 1000, 1, 1))
            .bytes();

    assertThat(ReadResult.bytes(tar, "").requests())
        .containsExactly("8:16 1 READ 512 4096", "8:16 2 READ 1024 4096");
  }

  @Test
  void partsOutOfOrderAreCalledOut() throws IOException {
    String header = "volume,time_s,offset,length\n";
    byte[] tar =
        new TarBuilder()
            .add("2.csv", header + "v,9,0,512\n")
            .add("1.csv", header + "v,3,0,512\n")
            .bytes();

    assertThat(ReadResult.bytes(tar, "").messages())
        .anyMatch(
            m ->
                m.startsWith("standard input/1.csv: continues the volume 'v', but starts earlier"));
  }

  @ParameterizedTest
  @ValueSource(ints = {700, 1024, 1100, 1538})
  void anArchiveThatIsCutShortIsNamed(int length) throws IOException {
    byte[] tar = new TarBuilder().add("a", "1\n").add("b", "2\n3\n").bytes();

    ReadResult read = ReadResult.bytes(Arrays.copyOf(tar, length), "");

    assertThat(read.requests()).startsWith("a - READ 1 -").hasSize(length > 1536 ? 2 : 1);
    assertThat(read.messages()).anyMatch(m -> m.contains("the tar archive is cut short"));
  }

  @Test
  void damageIsNamedEvenAfterTheLastMember() throws IOException {
    byte[] tar = new TarBuilder().add("a", "1\n").add("b", "2\n").bytes();
    byte[] gzip = compress("gzip", tar);
    gzip[gzip.length - 6]++;
    tar[1024]++;

    assertThatThrownBy(() -> ReadResult.bytes(gzip, ""))
        .hasMessageContaining("gzip data is damaged");
    assertThatThrownBy(() -> ReadResult.bytes(tar, "")).hasMessageContaining("tar data is damaged");
    assertThat(ReadResult.bytes(tar, "skip-bad: true").requests()).containsExactly("a - READ 1 -");
  }

  @Test
  void zstdWithALongWindowIsReadUpToTheLimit() throws IOException {
    // A frame with no stated size, its window, and one raw block.
    byte[] frame = {
      0x28, (byte) 0xB5, 0x2F, (byte) 0xFD, 0, (byte) ((31 - 10) << 3), 2 << 3 | 1, 0, 0, '7', '\n'
    };
    assertThat(ReadResult.bytes(frame, "").requests()).containsExactly("stdin - READ 7 -");

    frame[5] += 8;
    assertThatThrownBy(() -> ReadResult.bytes(frame, ""))
        .hasMessageContaining("more memory to unpack than the limit");
  }

  @Test
  void nestingIsLimited() throws IOException {
    byte[] nested = "7\n".getBytes(StandardCharsets.UTF_8);
    for (int layer = 0; layer < 6; layer++) {
      nested =
          layer % 2 == 0 ? new TarBuilder().add("t", nested).bytes() : compress("gzip", nested);
    }
    assertThat(ReadResult.bytes(nested, "").requests()).hasSize(1);

    for (byte[] deeper :
        List.of(compress("gzip", nested), new TarBuilder().add("t", nested).bytes())) {
      assertThatThrownBy(() -> ReadResult.bytes(deeper, "skip-bad: true"))
          .hasMessageContaining("deeper than the limit of 6");
    }
  }

  @Test
  void expansionIsLimitedEvenInAMemberThatIsPassedOver() throws IOException {
    ByteArrayOutputStream bomb = new ByteArrayOutputStream();
    bomb.write(compress("zstd", TarBuilder.header("README", '0', 4000L << 20)));
    byte[] zeros = compress("zstd", new byte[4 << 20]);
    for (int i = 0; i < 1000; i++) {
      bomb.write(zeros);
    }

    assertThatThrownBy(() -> ReadResult.bytes(bomb.toByteArray(), "skip-bad: true"))
        .hasMessageContaining("limit of 1000 times its size");
  }

  @Test
  void headersAndMembersAreLimited() {
    byte[] longName = new TarBuilder().add("././@LongLink", 'L', new byte[1 << 20]).bytes();
    byte[] empty = TarBuilder.header("e", '0', 0);
    ByteBuffer many = ByteBuffer.allocate(100_001 * empty.length);
    while (many.hasRemaining()) {
      many.put(empty);
    }

    assertThatThrownBy(() -> ReadResult.bytes(longName, ""))
        .hasMessageContaining("limit of 256 KiB");
    assertThatThrownBy(() -> ReadResult.bytes(many.array(), ""))
        .hasMessageContaining("more members than the limit");
  }
}
