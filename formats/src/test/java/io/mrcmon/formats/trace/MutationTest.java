package io.mrcmon.formats.trace;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.event.PackedBatch;
import io.mrcmon.formats.trace.layout.Layouts;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.TraceFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Gives each parser seeded mutations of good inputs, and allows only clean errors. Unlike {@link
 * FuzzTest} it is blind to coverage, which makes it fast enough for a million inputs a parser:
 * {@code -Dmrcmon.mutations=1000000}.
 */
class MutationTest {
  private static final int INPUTS = Integer.getInteger("mrcmon.mutations", 200);
  private static final int INPUTS_AT_ONCE = Math.min(INPUTS, 10_000);
  private static final Duration HANG = Duration.ofMinutes(1);

  private static final List<byte[]> TOKENS =
      Stream.of(
              " ",
              ",",
              "\n",
              "\t",
              "\"",
              "#",
              "\0",
              "-",
              ".",
              ":",
              "+",
              "/",
              "(",
              "[",
              "]",
              "{",
              "0x",
              "0",
              "-1",
              "512",
              "1.5",
              "999999999999999999",
              "9223372036854775807",
              "18446744073709551615",
              "1.8E+11",
              "23:59:59",
              "\u00e9",
              "R",
              "ZA",
              " X ",
              " R ",
              " D ")
          .map(MutationTest::utf8)
          .toList();

  /** What a layout's sample does not show. */
  private static final Map<String, List<String>> VARIANTS =
      Map.of(
          "csv",
              List.of(
                  "# ts (us), kind {a, b}, page\n5,1,7\n",
                  "io.lba,io.len,cmd\n8,8,GET\n16,8,put\n",
                  "block_id,io_offset,io_size,kind\n7,0,512,R\n"),
          "biosnoop",
              List.of(
                  "09:15:02.000 a 7 sda R 8 20971521500.25\n1.0 ? 0 R 0 1048576S 0.1\nPossibly lost 5 samples\n"),
          "iosnoop",
              List.of(
                  "TIME STRTIME DEVICE MAJ MIN UID PID D BLOCK SIZE COMM\n1 1970 Feb 1 00:00:01 sd0 1 4 0 7 R 16 512 f\n"),
          "ftrace",
              List.of(
                  " #a-1 [0] 1.0: 8,0 1,0 Q R 0 + 16 [a]\na-1 [0] 1.0: block_split: 8,0 R 0 / 8 [a]\nCPU:1 [LOST 2 EVENTS]\n\t0 [x] (y)\n"),
          "blkparse",
              List.of(
                  "8,0 0 1.0 9 D R 0 + 8 [a]\n8,0 0 2 1.0 9 R R 0 + 8 [0]\n8,0 0 0 1.0 9 a,1 m N x\n"),
          "strace",
              List.of(
                  "fcntl(3</f>, F_SETFL, O_APPEND) = 0\nwrite(3</f>, \"\", 2) = 2\n > /a(b) [0x1]\nftruncate(3</f>, 1) = 0\n------\n1 total\n"));

  static Stream<String> layouts() {
    return Layouts.names().stream();
  }

  /** One input in eight of a text layout comes on the topic. */
  @ParameterizedTest
  @MethodSource("layouts")
  void layout(String name) {
    List<byte[]> seeds = new ArrayList<>(List.of(SampleTraces.of(name).bytes()));
    VARIANTS.getOrDefault(name, List.of()).forEach(text -> seeds.add(utf8(text)));
    TraceFormat format = Layouts.named(name);
    mutate(
        name,
        seeds,
        input -> {
          if (format instanceof LineFormat && input.length % 8 == 0) {
            FuzzTarget.readRecord(name, input);
          } else {
            FuzzTarget.readFile(format, input);
          }
        });
  }

  @Test
  void detection() {
    mutate(
        "detection",
        SampleTraces.all().stream().map(SampleTraces.Sample::bytes).toList(),
        input -> FuzzTarget.readFile(null, input));
  }

  @Test
  void packedBatch() {
    RequestBatch batch = new RequestBatch("v", 1);
    batch.add(5, Op.WRITE, 4096, 512, 1, 2);
    batch.label(2, "file");
    mutate(
        "packed batch",
        List.of(PackedBatch.encode(batch)),
        input -> FuzzTarget.readRecord("auto", input));
  }

  /** Headers get their checksums back, or nearly every mutation would stop there. */
  @Test
  void tar() {
    List<byte[]> seeds =
        List.of(
            new TarBuilder().add("a", "1\n").bytes(),
            new TarBuilder().add("x", 'x', utf8("12 path=b/c\n9 size=2\n")).add("a", "1\n").bytes(),
            new TarBuilder()
                .add("x", 'x', utf8("21 GNU.sparse.size=9\n22 GNU.sparse.map=4,2\n"))
                .add("a", "1\n")
                .bytes(),
            new TarBuilder().add("x", 'L', utf8("long\0")).add("a", 'S', utf8("1\n")).bytes());
    TraceFormat ids = Layouts.named("ids");
    mutate(
        "tar",
        seeds,
        input -> {
          for (int at = 0; at + 512 <= input.length; at += 512) {
            if (input[at + 257] == 'u') {
              TarBuilder.setChecksum(input, at);
            }
          }
          FuzzTarget.readFile(ids, input);
        });
  }

  @Test
  void compression() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String compression : List.of("gzip", "bzip2", "xz", "zstd")) {
      seeds.add(LayoutContractTest.compress(compression, utf8("1\n2\n1\n")));
    }
    TraceFormat ids = Layouts.named("ids");
    mutate("compression", seeds, input -> FuzzTarget.readFile(ids, input));
  }

  private static void mutate(String name, List<byte[]> seeds, Consumer<byte[]> parser) {
    SplittableRandom random = new SplittableRandom(name.hashCode());
    for (int done = 0; done < INPUTS; done += INPUTS_AT_ONCE) {
      assertTimeoutPreemptively(
          HANG,
          () -> {
            for (int i = 0; i < INPUTS_AT_ONCE; i++) {
              byte[] input = seeds.get(random.nextInt(seeds.size()));
              for (int edits = random.nextInt(1, 6); edits > 0 && input.length > 0; edits--) {
                input = edit(input, random);
              }
              try {
                parser.accept(input);
              } catch (RuntimeException | AssertionError e) {
                throw new AssertionError(name + " fails on " + HexFormat.of().formatHex(input), e);
              }
            }
          });
    }
  }

  /** Replaces a few bytes, or the rest, with a token, a random byte, nothing or another part. */
  private static byte[] edit(byte[] input, SplittableRandom random) {
    int from = random.nextInt(input.length);
    int other = random.nextInt(input.length);
    byte[] with =
        switch (random.nextInt(5)) {
          case 0, 1 -> TOKENS.get(random.nextInt(TOKENS.size()));
          case 2 -> new byte[] {(byte) random.nextInt()};
          case 3 -> new byte[0];
          default ->
              Arrays.copyOfRange(input, other, Math.min(input.length, other + random.nextInt(48)));
        };
    int removed =
        random.nextInt(32) == 0
            ? input.length
            : random.nextBoolean() ? with.length : random.nextInt(8);
    int to = Math.min(input.length, from + removed);
    return ByteBuffer.allocate(input.length - (to - from) + with.length)
        .put(input, 0, from)
        .put(with)
        .put(input, to, input.length - to)
        .array();
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
