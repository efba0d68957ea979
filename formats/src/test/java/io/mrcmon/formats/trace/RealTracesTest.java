package io.mrcmon.formats.trace;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The shared traces, against counts from an independent reader. */
class RealTracesTest {
  static Stream<Arguments> inputs() throws IOException {
    return Files.readAllLines(Shared.path("expected/inputs.csv")).stream()
        .skip(1)
        .flatMap(row -> Stream.of(Arguments.of(row, true), Arguments.of(row, false)));
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void matchesTheIndependentCounts(String row, boolean detect) throws IOException {
    String[] cells = row.split(",");
    long blockBytes = Long.parseLong(cells[2]);
    Map<String, BlockList> blocks = new HashMap<>();
    long[] requests = {0};
    TraceOptions options = ReadResult.options(detect ? "" : "format: " + cells[1]);

    Traces.read(
        List.of(Shared.trace(cells[0])),
        options,
        batch ->
            requests[0] +=
                blocks
                    .computeIfAbsent(batch.volume(), v -> new BlockList())
                    .add(batch, blockBytes));

    long references = blocks.values().stream().mapToLong(list -> list.size).sum();
    long distinct = blocks.values().stream().mapToLong(BlockList::distinct).sum();
    assertThat(blocks.size() + "," + requests[0] + "," + references + "," + distinct)
        .isEqualTo(String.join(",", Arrays.copyOfRange(cells, 3, 7)));
  }

  @Test
  void readsTheFiuSampleAndReportsThatItsArchiveIsCut() throws IOException {
    Path file = Shared.trace("other/fiu-mail.txt");
    long records =
        Files.readAllLines(file, StandardCharsets.ISO_8859_1).stream()
            .filter(line -> line.matches(".* [RW] \\d+ \\d+ \\p{XDigit}{32}"))
            .count();

    ReadResult read = ReadResult.file(file, "");

    assertThat(read.summary().layout()).isEqualTo("fiu (detected), tar");
    assertThat(read.requests()).hasSize((int) records).allMatch(r -> r.startsWith("6:0 "));
    assertThat(read.messages()).anyMatch(m -> m.contains("the tar archive is cut short"));
    assertThat(read.messages()).anyMatch(m -> m.contains("skipped NUL bytes"));
  }

  @Test
  void namesEachLineWhoseOffsetLostDigits() throws IOException {
    Path file = Shared.trace("msr/web_3.damaged.tsv");
    List<String> lines = Files.readAllLines(file);
    List<String> places =
        IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).contains("E+"))
            .mapToObj(i -> file + ":" + (i + 1))
            .toList();

    ReadResult read =
        ReadResult.file(file, "{columns: [time, op, offset, length], skip-bad: true}");

    assertThat(
            read.messages().stream()
                .filter(m -> m.contains("lost digits"))
                .map(m -> m.split(": ")[0]))
        .hasSize(86)
        .isEqualTo(places);
    assertThat(read.requests()).hasSize(lines.size() - 86);
  }

  @Test
  void oneTraceInTwoLayoutsHasTheSameRequests() throws IOException {
    UnaryOperator<String> withoutTime = request -> request.split(" ", 3)[2];

    assertThat(
            ReadResult.file(Shared.trace("cloudphysics/io.vscsi.gz"), "").requests().stream()
                .map(withoutTime)
                .toList())
        .isEqualTo(
            ReadResult.file(Shared.trace("cloudphysics/io.csv.gz"), "").requests().stream()
                .map(withoutTime)
                .toList());
  }

  static Stream<String> madeUpInputs() throws IOException {
    return Files.readAllLines(Shared.path("inputs/expected.csv")).stream().skip(1);
  }

  @ParameterizedTest
  @MethodSource("madeUpInputs")
  void whatRealToolsPrintGivesItsCountsOrARefusalThatNamesAFlag(String row) throws IOException {
    String[] cells = row.split(",");
    Matcher columns = Pattern.compile("--columns '(.*)'").matcher(cells[1]);
    TraceOptions options =
        ReadResult.options(
            "skip-bad: "
                + cells[1].contains("--skip-bad")
                + (columns.find() ? "\ncolumns: " + columns.group(1) : ""));
    Map<String, BlockList> blocks = new HashMap<>();
    try {
      Traces.read(
          List.of(Shared.path("inputs/" + cells[0])),
          options,
          batch -> {
            for (int i = 0; cells[1].contains("--ops reads") && i < batch.size(); i++) {
              batch.lengths()[i] = batch.ops()[i] == Op.READ.code() ? batch.lengths()[i] : 0;
            }
            blocks
                .computeIfAbsent(batch.volume(), v -> new BlockList())
                .add(batch, Long.parseLong(cells[2]));
          });
    } catch (IOException e) {
      assertThat(cells[6]).as(e.getMessage()).isEqualTo("yes");
      assertThat(e).hasMessageContaining(" --");
      return;
    }

    long references = blocks.values().stream().mapToLong(list -> list.size).sum();
    long distinct = blocks.values().stream().mapToLong(BlockList::distinct).sum();
    assertThat(blocks.size() + "," + references + "," + distinct)
        .isEqualTo(String.join(",", Arrays.copyOfRange(cells, 3, 6)));
  }

  private static final class BlockList {
    private long[] blocks = new long[1024];
    private int size;

    /** Returns how many of the requests made a reference. */
    int add(RequestBatch batch, long blockBytes) {
      int requests = 0;
      for (int i = 0; i < batch.size(); i++) {
        long offset = batch.offsets()[i];
        long length = batch.lengths()[i];
        if (batch.ops()[i] > Op.WRITE.code() || length == 0) {
          continue;
        }
        requests++;
        long first = length == RequestBatch.ONE_BLOCK ? offset : offset / blockBytes;
        long last = length == RequestBatch.ONE_BLOCK ? offset : (offset + length - 1) / blockBytes;
        for (long block = first; block <= last; block++) {
          blocks = size == blocks.length ? Arrays.copyOf(blocks, 2 * size) : blocks;
          blocks[size++] = batch.hasContexts() ? block ^ batch.files()[i] : block;
        }
      }
      return requests;
    }

    long distinct() {
      Arrays.sort(blocks, 0, size);
      return IntStream.range(0, size).filter(i -> i == 0 || blocks[i] != blocks[i - 1]).count();
    }
  }
}
