package io.mrcmon.formats.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.mrcmon.formats.trace.layout.Layouts;
import io.mrcmon.formats.trace.parse.BinaryFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each I/O of Linux's block layer counts once and in its turn, however it was captured. */
class BlockEventsTest {
  private static final Map<String, String> TRACEPOINTS =
      Map.of(
          "Q", "bio_queue", "D", "rq_issue", "C", "rq_complete", "R", "rq_requeue", "X", "split");
  private static final Map<String, Integer> CODES = Map.of("Q", 1, "R", 6, "D", 7, "C", 8, "X", 13);

  /** An event is its action, its sector, and its sectors or where the rest of a split starts. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      R 8 8, D 8 8                                      | 8+8
      D 8 8, R 8 8, D 8 8, R 8 8, R 8 8, D 8 8          | 8+8
      D 8 8, C 8 8, R 8 8, D 8 8                        | 8+8 8+8
      D 0 16, C 0 8, R 8 8, D 8 8                       | 0+16
      Q 0 24, X 0 8, Q 8 16, X 8 16, Q 16 8             | 0+24
      Q 0 24, X 0 8, X 8 16, D 0 8, D 8 8, D 16 8, Q 8 16, Q 16 8 | 0+24 8+16 16+8
      Q 0 24, X 0 8, Q 8 8                              | 0+24 8+8
      X 0 8, Q 8 16                                     | 8+16
      Q 0 8, Q 8 8, D 0 16, R 0 16, D 0 16, C 0 16      | 0+8 8+8
      """)
  void everyCaptureCountsTheSame(String events, String counted) throws IOException {
    StringBuilder blkparse = new StringBuilder();
    StringBuilder ftrace = new StringBuilder();
    ByteArrayOutputStream seven = new ByteArrayOutputStream();
    ByteArrayOutputStream eight = new ByteArrayOutputStream();
    for (String event : events.split(", ")) {
      String[] words = event.split(" ");
      String range =
          " W " + words[1] + (words[0].equals("X") ? " / " : " + ") + words[2] + " [a]\n";
      blkparse.append("8,0 0 1 1.0 9 ").append(words[0]).append(range);
      ftrace
          .append("a-9 [0] 1.0: block_")
          .append(TRACEPOINTS.get(words[0]))
          .append(": 8,0")
          .append(range);
      seven.write(
          record(7, CODES.get(words[0]), Long.parseLong(words[1]), Integer.parseInt(words[2])));
      eight.write(
          record(8, CODES.get(words[0]), Long.parseLong(words[1]), Integer.parseInt(words[2])));
    }
    List<String> expected =
        Stream.of(counted.split(" "))
            .map(range -> range.split("\\+"))
            .map(
                range ->
                    "8:0 1000000 WRITE "
                        + 512 * Long.parseLong(range[0])
                        + " "
                        + 512 * Long.parseLong(range[1]))
            .toList();

    assertThat(ReadResult.text(blkparse.toString()).requests()).isEqualTo(expected);
    assertThat(ReadResult.text(ftrace.toString()).requests()).isEqualTo(expected);
    assertThat(ReadResult.bytes(seven.toByteArray(), "").requests()).isEqualTo(expected);
    assertThat(ReadResult.bytes(eight.toByteArray(), "").requests()).isEqualTo(expected);
    assertThat(new DecodedRecords("format: ftrace").record("k", ftrace.toString(), -1).requests())
        .isEqualTo(expected);
  }

  @Test
  void theClassicBlkTracerCountsOneStageOnTheTopicThoughItHasNoSequenceNumber() {
    DecodedRecords decoded = new DecodedRecords("format: blkparse");

    for (String action : List.of("Q", "G", "D", "C")) {
      decoded.record("k", "  8,0    1     2.000001000   9  " + action + "   R 8 + 16 [a]", -1);
    }

    assertThat(decoded.rejections()).isEmpty();
    assertThat(decoded.requests()).containsExactly("8:0 2000001 READ 4096 8192");
  }

  @Test
  void oneStreamOfSeveralCpusIsPutInOrderInBoundedMemory() throws IOException {
    int buffer = 10_000;
    int events = 120 * buffer;
    ByteBuffer stream = ByteBuffer.allocate(48 * events);
    for (int i = 0; i < events; i++) {
      // Three CPUs take turns to write a buffer, and each has every third event.
      int turn = i / (3 * buffer) * 3 * buffer + i % buffer * 3 + i / buffer % 3;
      stream.put(SampleTraces.blktraceEvent(ByteOrder.LITTLE_ENDIAN, 1000L * turn, 1, turn));
    }
    long[] inTurn = {0};

    Traces.read(
        List.of("-"),
        new ByteArrayInputStream(stream.array()),
        TraceOptions.DEFAULTS,
        new TraceListener() {},
        batch -> {
          for (int i = 0; i < batch.size(); i++) {
            inTurn[0] += batch.offsets()[i] == 512 * inTurn[0] ? 1 : 0;
          }
        });

    assertThat(inTurn[0]).isEqualTo(events);
  }

  @Test
  @Timeout(60)
  void aSilentStreamDoesNotHoldItsEventsForEver() throws IOException {
    PipedOutputStream out = new PipedOutputStream();
    InputStream in = new PipedInputStream(out);
    out.write(record(7, 1, 8, 8));
    List<String> requests = new ArrayList<>();

    // The stream ends only once the request has come out.
    Traces.read(
        List.of("-"),
        in,
        TraceOptions.DEFAULTS,
        new TraceListener() {},
        batch -> {
          requests.addAll(ReadResult.describe(batch));
          assertThatCode(out::close).doesNotThrowAnyException();
        });

    assertThat(requests).containsExactly("8:0 1000000 WRITE 4096 4096");
  }

  @Test
  void theMagicNumberOutweighsALikenessToIds() throws IOException {
    ByteBuffer file =
        ByteBuffer.allocate(8048).order(ByteOrder.LITTLE_ENDIAN).put(record(7, 1, 8, 8));
    file.putShort(46, (short) 8000);
    while (file.hasRemaining()) {
      file.putInt(70_000);
    }

    assertThat(((BinaryFormat) Layouts.named("u32le")).fits(file.rewind())).isTrue();
    assertThat(ReadResult.bytes(file.array(), "").summary().layout())
        .isEqualTo("blktrace (detected)");
  }

  /** A write on device 8,0 at one second. */
  private static byte[] record(int version, int action, long sector, int sectors) {
    boolean split = action == 13;
    ByteBuffer event =
        ByteBuffer.allocate((version == 7 ? 48 : 64) + (split ? 8 : 0))
            .order(ByteOrder.LITTLE_ENDIAN);
    event
        .putInt(0x65617400 | version)
        .putInt(0)
        .putLong(1_000_000_000)
        .putLong(sector)
        .putInt(512 * sectors);
    if (version == 7) {
      event.putInt(action | 1 << 17).putInt(9);
    } else {
      event.putInt(9).putLong(action | 1 << 17);
    }
    event.putInt(8 << 20).putInt(0).putShort((short) 0).putShort((short) (split ? 8 : 0));
    if (split) {
      event.order(ByteOrder.BIG_ENDIAN).putLong(event.capacity() - 8, sectors);
    }
    return event.array();
  }
}
