package io.mrcmon.formats.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchIOException;

import io.mrcmon.core.models.counterstack.Column;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class StreamFileTest {
  private static final long NOW = 1_766_188_800_000_000L;

  /** What the committed version 1 file holds. */
  private static final List<Column> COLUMNS =
      List.of(
          column("db-1", 1, false, NOW, 100, 100, new long[] {1}, 10),
          column("db-1", 2, false, NOW + 60_000_000, 200, 100, new long[] {1, 2}, 20, 15),
          column("größe", 7, false, null, 9000, 2000, new long[] {1, 3, 6, 7}, 5000, 900, 800, 700),
          column("db-1", 3, false, NOW + 120_000_000, 300, 100, new long[] {1, 2, 3}, 50, 50, 40),
          column("größe", 8, false, null, 9001, 1, new long[] {1, 3, 7, 8}, 5001, 901, 701, 1),
          column("db-1", 6, true, NOW - 5, 900, 100, new long[] {1, 3, 5, 6}, 90, 70, 30, 20),
          column("db-1", 1, false, NOW + 900_000_000, 3, 3, new long[] {1}, 2));

  private final List<Column> read = new ArrayList<>();

  private static Column column(
      String volume,
      long number,
      boolean provisional,
      Long time,
      long references,
      long within,
      long[] starts,
      long... counts) {
    return new Column(
        1,
        volume,
        number,
        provisional,
        16384,
        16384,
        time,
        time == null ? null : time + 999,
        references,
        within,
        starts,
        counts);
  }

  private static byte[] written(List<Column> columns) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StreamWriter writer = new StreamWriter(out);
    for (Column column : columns) {
      writer.write(column);
    }
    writer.finish();
    return out.toByteArray();
  }

  private Optional<String> read(byte[] bytes) throws IOException {
    read.clear();
    return StreamReader.read(new ByteArrayInputStream(bytes), "x.mrcs", read::add);
  }

  @Test
  void aVersion1FileOpens() throws IOException {
    try (InputStream in = StreamFileTest.class.getResourceAsStream("version-1.mrcs")) {
      assertThat(read(in.readAllBytes())).isEmpty();
    }
    assertThat(read).isEqualTo(COLUMNS);
  }

  @Test
  void concatenatedStreamsReadAsOne() throws IOException {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.write(written(COLUMNS.subList(0, 2)));
    both.write(written(COLUMNS.subList(2, 7)));
    assertThat(read(both.toByteArray())).isEmpty();
    assertThat(read).isEqualTo(COLUMNS);
  }

  @Test
  void aFileCutAnywhereOpensUpToItsLastWholeColumn() throws IOException {
    byte[] whole = written(COLUMNS);
    int endRecord = 9;
    for (int length = 0; length < whole.length; length++) {
      assertThat(read(Arrays.copyOf(whole, length)).orElseThrow())
          .startsWith("x.mrcs: cut short at byte ");
      int expected = 0;
      while (expected < COLUMNS.size()
          && written(COLUMNS.subList(0, expected + 1)).length - endRecord <= length) {
        expected++;
      }
      assertThat(read).isEqualTo(COLUMNS.subList(0, expected));
    }
  }

  @Test
  void anyFlippedBitIsRefusedWithItsPlace() throws IOException {
    byte[] whole = written(COLUMNS);
    for (int bit = 0; bit < 8 * whole.length; bit++) {
      byte[] damaged = whole.clone();
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      String message = catchIOException(() -> read(damaged)).getMessage();
      Matcher place = Pattern.compile("^x.mrcs: .*byte (\\d+)").matcher(message);
      assertThat(place.find()).as(message).isTrue();
      assertThat(Integer.parseInt(place.group(1))).isBetween(bit / 8 - 50, bit / 8);
    }
  }

  @Test
  void aColumnThatNoStackCouldMakeIsRefusedThoughItsChecksumHolds() {
    Column rising = column("db-1", 2, false, NOW, 200, 100, new long[] {1, 2}, 20, 25);
    assertThatThrownBy(() -> read(written(List.of(COLUMNS.get(0), rising))))
        .hasMessageContainingAll(
            "damaged at byte", "after column 1 of db-1", "counts do not descend");
  }
}
