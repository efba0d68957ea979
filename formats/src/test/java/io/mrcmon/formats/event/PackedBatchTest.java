package io.mrcmon.formats.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.trace.DecodedRecords;
import io.mrcmon.formats.trace.ReadResult;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.testing.Shared;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackedBatchTest {
  /** Version 1, written out from docs/input.md. Every later release must read it. */
  private static final String VERSION_1 =
      "894d5242"
          + "01"
          + "17"
          + "0200"
          + "02000000"
          + "01000000"
          + "6462"
          + "0010000000000000"
          + "0900000000000000"
          + "0500000000000000"
          + "0000000000000080"
          + "0002000000000000"
          + "ffffffffffffffff"
          + "0700000000000000"
          + "0000000000000000"
          + "0100"
          + "0700000000000000"
          + "0300"
          + "6c6f67";

  private static byte[] fixture() {
    return HexFormat.of().parseHex(VERSION_1);
  }

  @Test
  void versionOneIsReadAndWrittenByteForByte() {
    RequestBatch batch = PackedBatch.decode(fixture());

    assertThat(ReadResult.describe(batch))
        .containsExactly("db 5 WRITE 4096 512 file=log", "db - READ 9 -");
    assertThat(PackedBatch.encode(batch)).isEqualTo(fixture());
  }

  @Property(tries = 500, seed = "7")
  void anyRangeOfAnyBatchComesBack(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    RequestBatch batch = RandomBatches.of(random);
    int cut = random.nextInt(batch.size() + 1);

    DecodedRecords decoded =
        new DecodedRecords(Configuration.DEFAULTS)
            .record(null, PackedBatch.encode(batch, 0, cut), 5)
            .record(null, PackedBatch.encode(batch, cut, batch.size()), 5);

    assertThat(decoded.requests()).isEqualTo(ReadResult.describe(batch));
  }

  @Test
  void theRecordSuppliesAMissingNameAndTime() {
    byte[] packed =
        HexFormat.of()
            .parseHex("894d5242" + "01000000" + "01000000" + "00000000" + "0900000000000000");

    assertThat(new DecodedRecords("").record("key", packed, 5).requests())
        .containsExactly("key 5000 READ 9 -");
  }

  @Test
  void everyShorterOrLongerRecordIsRefusedWhole() {
    DecodedRecords decoded = new DecodedRecords("");
    for (int length = 0; length <= fixture().length + 1; length++) {
      if (length != fixture().length) {
        decoded.record("k", Arrays.copyOf(fixture(), length), 5);
      }
    }

    assertThat(decoded.batches()).isEmpty();
    assertThat(decoded.rejections()).hasSize(fixture().length + 1);
  }

  @ParameterizedTest
  @CsvSource({
    "4,2,version 2",
    "5,64,flags 64",
    "11,127,claims 2130706434 requests",
    "15,127,ends within label 2",
    "57,16,request 1 of the packed batch: length",
    "83,4,request 2 of the packed batch: op code 4",
    "16,255,not UTF-8"
  })
  void damageIsNamed(int index, int value, String cause) {
    byte[] packed = fixture();
    packed[index] = (byte) value;

    assertThatThrownBy(() -> PackedBatch.decode(packed))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void theManualsPythonWriterMakesABatchThatIsRead() throws Exception {
    String page = Files.readString(Shared.root().resolve("docs/input.md"));
    String writer = page.split("```python\n")[1].split("```")[0];
    String call =
        "import sys\nsys.stdout.buffer.write(pack('db-\\u00e9', [(5, 1, 4096, 512), (6, 0, 0, 8192)]))";

    Process python =
        new ProcessBuilder(Shared.tool("python3").toString(), "-c", writer + call).start();

    assertThat(ReadResult.describe(PackedBatch.decode(python.getInputStream().readAllBytes())))
        .containsExactly("db-\u00e9 5 WRITE 4096 512", "db-\u00e9 6 READ 0 8192");
  }
}
