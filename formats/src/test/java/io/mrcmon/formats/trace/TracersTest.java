package io.mrcmon.formats.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The variants of what tracers print, each in a file and a line at a time on the topic. */
class TracersTest {
  private static final String FTRACE = "  db-7 [000] ..... 1.000000: ";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1.0 db 7 sdc W 16 512    S    0.20                         | sdc 1000000 WRITE 8192 512
      1.0 a b 7 sdc W 16 512    ?    0.01    0.20                | sdc 1000000 WRITE 8192 512
      1.0 db 7 sdc R 16 2097152S    0.20                         | sdc 1000000 READ 8192 2097152
      1.0 db 7 sdc R 16 20971521500.25                           | sdc 1000000 READ 8192 2097152
      1.0 db 7 sdc R 16 167772161500.25    0.30                  | sdc 1000000 READ 8192 16777216
      1.0    7 sdc WSM 16 512 -1.000 0.200                       | sdc 1000000 WRITE 8192 512
      00:01:00.250 db 7 sdc RA 16 512 0.200                      | sdc 60250000 READ 8192 512
      1.0 db 7 sdc FF -1 0 0.200                                 | sdc 1000000 FLUSH 0 0
      1.0 trim 7 sdc D 16 -512 0.200                             | sdc 1000000 DISCARD 8192 4294966784
      1.0 ? 0 R 0 512 0.20/1.0 db 7 sdc R 16 512 0.20/^C         | sdc 1000000 READ 8192 512
      1.0 ? 0 <unknown> R 0 512 0.20/1.0 db 7 sr0 R 0 8 0.20/1.0 db 7 sdc R 0 512 0.20 | sdc 1000000 READ 0 512
      """)
  void biosnoop(String lines, String request) throws IOException {
    assertReads("biosnoop", lines.replace('/', '\n'), request);
  }

  @Test
  void bpftracesBiosnoopHasNoSectors() {
    assertThatThrownBy(() -> ReadResult.text("TIME(ms) DISK COMM PID LAT(ms)\n611 sda db 7 10\n"))
        .hasMessageContaining("prints no sectors");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      COMM PID TYPE DEV BLOCK BYTES LATms/#1 7 WS 8,0 16 512 0.2                  | 8:0 - WRITE 8192 512
      2.5 db 7 R 8,0 16 512 0.2                                                   | 8:0 2500000 READ 8192 512
      UID PID D BLOCK SIZE COMM PATHNAME/0 7 W 16 512 my db <none>                | stdin - WRITE 8192 512
      STIME(us) TIME(us) DEVICE UID PID D BLOCK SIZE COMM PATHNAME/4 9 sd0 0 7 R 16 512 db f | sd0 9 READ 8192 512
      STRTIME DEVICE MAJ MIN UID PID D BLOCK SIZE PATHNAME ARGS/1970 Feb  1 00:00:01 ?? 1 4 0 7 R 16 512 f db -x | 1:4 2678401000000 READ 8192 512
      TIME STIME DELTA DEVICE INS MAJ MIN UID PID PPID D BLOCK SIZE MOUNT FILE PATH COMM ARGS/9 4 5 sd0 0 32 3 0 7 1 W 16 512 m f p db db | 32:3 9 WRITE 8192 512
      """)
  void iosnoop(String lines, String request) throws IOException {
    assertReads("iosnoop", lines.replace('/', '\n'), request);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      block_bio_queue: 253,0 WS 16 + 1 [a + b]               | 253:0 1000000 WRITE 8192 512
      block:block_bio_queue: 253,0 FWS 0 + 0 [db]            | 253:0 1000000 FLUSH 0 0
      8,0    Q  RA 16 + 1 [db]                               | 8:0 1000000 READ 8192 512
      8,0   1f,0  D   W 16 + 1 [db]                          | 8:0 1000000 WRITE 8192 512
      8,0   /db.slice queue   W 16 + 1 [db]                  | 8:0 1000000 WRITE 8192 512
      block_rq_issue: 8,0 ZAS 512 () 16 + 1 be,0,4 [db]      | 8:0 1000000 WRITE 8192 512
      block_rq_issue: 8,0 WZ 512 () 16 + 1 [db]              | 8:0 1000000 DISCARD 8192 512
      block_rq_issue: 8,0 WSU 512 (2a 00 00) 16 + 1 [db]     | 8:0 1000000 WRITE 8192 512
      """)
  void ftrace(String event, String request) throws IOException {
    String others =
        FTRACE
            + "block_rq_issue: 8,9 ZFS 0 () 16 + 0 [db]\n\t  0 [unknown] ([unknown])\n"
            + FTRACE
            + "8,0 m N bfq7 put\n";
    assertReads("ftrace", others + FTRACE + event, request);
  }

  @Test
  void aDamagedFirstEventIsNoTitle() {
    assertThatThrownBy(
            () ->
                ReadResult.text(
                    FTRACE
                        + "block_bio_queue: 8, 0 R 16 + 1 [db]\n"
                        + SampleTraces.of("ftrace").text()))
        .hasMessageStartingWith("standard input:1: the event is not");
  }

  @Test
  void aTasksNameMayStartLikeAComment() throws IOException {
    String event = " [000] 1.000000: block:block_rq_issue: 8,0 R 512 () 16 + 1 ";
    assertReads(
        "ftrace",
        "    #1 io 7" + event + "[#1 io]\n#1 io 7" + event + "[#1 io]\n# db 7" + event + "[db]",
        "8:0 1000000 READ 8192 512",
        "8:0 1000000 READ 8192 512");
  }

  @Test
  void blkparse() throws IOException {
    assertReads(
        "blkparse",
        """
        8,0 1 1.000000000 7 Q R 16 + 1 [db]
        8,0 1 0 1.000000000 7 a1,2 m N bfq7 dispatch
        8,0 1 2 1.000000000 7 Q ZRA [db]
        Bad fs action 40010011
        discarded traces containing low-level device driver specific data (only available in binary output)
        """,
        "8:0 1000000 READ 8192 512");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      biosnoop | Possibly lost 1234 samples
      biosnoop | lost 1234 events on CPU #3
      iosnoop  | WARNING: CPU:3 [LOST 1234 EVENTS]
      iosnoop  | dtrace: 1234 dynamic variable drops with non-empty dirty list
      ftrace   | CPU:3 [LOST 1234 EVENTS]
      ftrace   | CPU:3 [1234 EVENTS DROPPED]
      ftrace   | db 7 [000] 1.000000: PERF_RECORD_LOST lost 1234
      blkparse | Total: 5000 events (dropped 1234), 235 KiB data
      """)
  void aLossIsReported(String format, String notice) throws IOException {
    SampleTraces.Sample sample = SampleTraces.of(format);

    ReadResult read = ReadResult.text(sample.text() + (notice + "\n").repeat(2));

    assertThat(read.requests()).containsExactlyInAnyOrderElementsOf(sample.requests());
    assertThat(read.messages())
        .anyMatch(m -> m.contains("lost 1,234 events"))
        .anyMatch(m -> m.contains("lost at least 2,468 events"));
    assertThat(new DecodedRecords("format: " + format).record("k", notice, -1).rejections())
        .singleElement()
        .asString()
        .contains("lost 1,234 events");
  }

  @Test
  void aRingThatOverflowedIsALoss() throws IOException {
    assertThat(
            ReadResult.text(
                    "# entries-in-buffer/entries-written: 5/12   #P:2\n"
                        + SampleTraces.of("ftrace").text())
                .messages())
        .anyMatch(m -> m.contains("lost 7 events"));
  }

  @Test
  void fiosFlushesHaveNoRange() throws IOException {
    assertReads("fio", "fio version 2 iolog\n/f syncfs 18446744073709551615 0", "/f - FLUSH 0 0");
  }

  @Test
  void straceFollowsAppendsAndKnowsDisks() throws IOException {
    ReadResult read =
        ReadResult.text(
            """
        pwrite64(3</f>, "", 8, 100) = 8
        fcntl(3</f>, F_SETFL, O_WRONLY|O_APPEND) = 0
        write(3</f>, "", 2) = 2
        fcntl(3</f>, F_SETFL, O_WRONLY) = 0
        pwrite64(3</f>, "", 1, 5) = 1
        ftruncate(3</f>, 50) = 0
        pwritev2(3</f>, [{iov_base="", iov_len=3}], 1, 0, RWF_APPEND) = 3
        pread64(4</dev/bcache1>, "", 4, 0) = 4
        pread64(5</dev/odd<block 251:0>>, "", 5, 0) = 5
        pread64(6</dev/nvme0<char 240:0>>, "", 6, 0) = 6
        pread64(7</dev/strange>, "", 7, 0) = 7
        System call usage summary for 32 bit mode:
            calls syscall
        --------- ----------------
                4 pread64
        --------- ----------------
                4 total
        """);

    assertThat(read.requests())
        .map(request -> request.substring("stdin - ".length()))
        .containsExactly(
            "WRITE 100 8 file=/f",
            "WRITE 108 2 file=/f",
            "WRITE 5 1 file=/f",
            "WRITE 50 3 file=/f",
            "READ 0 4 file=/dev/bcache1",
            "READ 0 5 file=/dev/odd");
    assertThat(read.messages()).anyMatch(m -> m.contains("'/dev/strange' is not known as a disk"));
  }

  @Test
  void vscsiVersionTwo() throws IOException {
    ByteBuffer record = ByteBuffer.allocate(40).order(ByteOrder.LITTLE_ENDIAN);
    record
        .putShort((short) 0x8A)
        .putShort((short) 0x200)
        .putInt(1)
        .putInt(1024)
        .putInt(1)
        .putLong(3)
        .putLong(77)
        .putLong(5);

    assertThat(ReadResult.bytes(record.array(), "").requests())
        .containsExactly("stdin 77 WRITE 1536 1024");
  }

  @Test
  void oracleRecordsOfSizeZeroAreSkipped() throws IOException {
    ByteBuffer records = ByteBuffer.allocate(72).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < 3; i++) {
      records.putInt(i).putLong(10 + i).putInt(i).putLong(5 + i);
    }

    ReadResult read = ReadResult.bytes(records.array(), "");

    assertThat(read.requests())
        .containsExactly("stdin 1000000 READ 11 -", "stdin 2000000 READ 12 -");
    assertThat(read.summary().skipped()).isEqualTo(1);
  }

  private static void assertReads(String format, String lines, String... requests)
      throws IOException {
    ReadResult read = ReadResult.text(lines + "\n");
    DecodedRecords topic = new DecodedRecords("format: " + format);
    lines.lines().forEach(line -> topic.record("stdin", line, -1));

    assertThat(read.summary().layout()).isEqualTo(format + " (detected)");
    assertThat(read.requests()).containsExactly(requests);
    assertThat(topic.rejections()).isEmpty();
    assertThat(topic.requests()).containsExactly(requests);
  }
}
