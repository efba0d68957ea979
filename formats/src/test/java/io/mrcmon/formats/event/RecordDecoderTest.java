package io.mrcmon.formats.event;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.formats.config.TraceKeys;
import io.mrcmon.formats.message.Json;
import io.mrcmon.formats.trace.DecodedRecords;
import io.mrcmon.formats.trace.ReadResult;
import io.mrcmon.formats.trace.parse.RejectReason;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordDecoderTest {
  private static final String GOOD = "{\"offset\":1,\"length\":2}";

  private final DecodedRecords decoded = new DecodedRecords("");

  @Test
  void readsEveryFieldOfAnEvent() {
    decoded.record(
        "key",
        "{\"volume\":\"db-1\",\"time_us\":1766188800000000,\"op\":\"write\",\"offset\":1048576,"
            + "\"length\":8192,\"pc\":\"0x4f2a10\",\"file\":\"ibdata1\"}",
        5);

    assertThat(decoded.requests())
        .containsExactly("db-1 1766188800000000 WRITE 1048576 8192 pc=0x4f2a10 file=ibdata1");
  }

  @Test
  void theRecordSuppliesWhatAnEventLeavesOut() {
    decoded
        .record("key", GOOD, 5)
        .record("key", "{\"op\":\"flush\"}", -1)
        .record("key", "{\"block\":9}", 6);

    assertThat(decoded.requests())
        .containsExactly("key 5000 READ 1 2", "key - FLUSH 0 0", "key 6000 READ 9 -");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFF" + GOOD + "\r\n",
        "{\n  \"offset\": 1,\n  \"length\": 2,\n  \"tags\": {\"offset\": [7]}\n}\n",
        "[" + GOOD + "]",
        "{\"offset\":\" 1\",\"length\":2,\"op\":\"read \"}",
        "{\"Offset\":\"1\",\"LENGTH\":2.0,\"op\":\"R\",\"file\":null}",
        "{\"\\u006fffset\":1,\"length\":2,\"time_us\":\"1970-01-01T00:00:00.005Z\"}"
      })
  void anEventMayBeWrittenAnyWay(String value) {
    assertThat(decoded.record("k", value, 5).requests()).containsExactly("k 5000 READ 1 2");
    assertThat(decoded.rejections()).isEmpty();
  }

  static Stream<Arguments> badRecords() {
    return Stream.of(
        Arguments.of("garbage", RejectReason.SYNTAX, "not a JSON event"),
        Arguments.of("more\ngarbage", RejectReason.SYNTAX, "the first of 2 bad lines"),
        Arguments.of("", RejectReason.MISSING, "empty"),
        Arguments.of("{\"offset\":1,\"len", RejectReason.SYNTAX, "ends early"),
        Arguments.of("{\"offset\":1}", RejectReason.MISSING, "length is missing"),
        Arguments.of("{\"offset\":-1,\"length\":2}", RejectReason.VALUE, "negative"),
        Arguments.of("{\"offset\":1.5,\"length\":2}", RejectReason.VALUE, "not a whole number"),
        Arguments.of("{\"offset\":1,\"offset\":1,\"length\":2}", RejectReason.VALUE, "twice"),
        Arguments.of("{\"offset\":1,\"length\":2,\"op\":\"seek\"}", RejectReason.VALUE, "'seek'"),
        Arguments.of(
            "{\"offset\":1,\"length\":2,\"volume\":\"\\ud800\"}", RejectReason.VALUE, "Unicode"),
        Arguments.of("{\"offset\":1,\"length\":" + (1L << 60) + "}", RejectReason.LIMIT, "2 GiB"),
        Arguments.of("{\"a\":" + "[".repeat(100_000), RejectReason.LIMIT, "depth"),
        Arguments.of("[" + GOOD + ",{}]", RejectReason.MISSING, "offset is missing"),
        Arguments.of(" ".repeat((16 << 20) + 1), RejectReason.LIMIT, "16 MiB"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("badRecords")
  void aBadRecordAddsNothingAndIsRejectedOnce(String value, RejectReason reason, String cause) {
    decoded.record("k", value, 5);

    assertThat(decoded.batches()).isEmpty();
    assertThat(decoded.rejections())
        .singleElement()
        .satisfies(
            rejection -> {
              assertThat(rejection.reason()).isEqualTo(reason);
              assertThat(rejection.message()).contains(cause).hasSizeLessThan(200);
              assertThat(rejection.line()).isZero();
            });
  }

  /** A decoder expects each event to look like the last, which must never change what it reads. */
  @Property(seed = "12", tries = 100)
  void whatCameBeforeDoesNotChangeHowAnEventIsRead(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    String usual =
        random.nextBoolean()
            ? "{\"volume\":\"v1\",\"time_us\":12.5,\"op\":\"read\",\"offset\":40960,\"length\":512}"
            : " { \"block\": 123456789, \"host_7\": \"a b\", \"pc\": \"main\" }\n";
    String letters = "019.,:\"\\ {}e-vp";
    for (int i = 0; i < 30; i++) {
      int from = random.nextInt(usual.length());
      int to = Math.min(usual.length(), from + random.nextInt(3));
      String inserted = letters.substring(random.nextInt(letters.length())).substring(0, 1);
      String changed =
          usual.substring(0, from) + inserted.repeat(random.nextInt(2)) + usual.substring(to);
      DecodedRecords primed = new DecodedRecords(Configuration.DEFAULTS).record("k", usual, 5);
      primed.batches().clear();
      DecodedRecords fresh = new DecodedRecords(Configuration.DEFAULTS).record("k", changed, 5);

      assertThat(primed.record("k", changed, 5).requests()).as(changed).isEqualTo(fresh.requests());
      assertThat(primed.rejections()).as(changed).isEqualTo(fresh.rejections());
    }
  }

  @Test
  void anEventNeedsAVolumeOrAKey() {
    decoded.record(null, GOOD, 5).record(null, "[{\"volume\":\"v\",\"block\":1}," + GOOD + "]", 5);

    assertThat(decoded.requests()).isEmpty();
    assertThat(decoded.rejections()).hasSize(2).allMatch(r -> r.message().contains("no key"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"oops", "{\"offset\":1", "{\"offset\":1}", "{\"offset\":-1,\"length\":2}}x"})
  void aBadLineCostsOnlyItselfWhereverItIs(String bad) {
    for (int place = 0; place <= 2; place++) {
      List<String> lines = new ArrayList<>(List.of(GOOD, GOOD));
      lines.add(place, bad);
      String value = String.join("\n", lines);

      DecodedRecords one = new DecodedRecords("").record("k", value, 5);

      assertThat(one.requests()).hasSize(2);
      Rejection rejection = one.rejections().get(0);
      assertThat(one.rejections()).hasSize(1);
      assertThat(rejection.line()).isEqualTo(place + 1);
      assertThat(value.substring(rejection.from(), rejection.to())).isEqualTo(bad);
    }
  }

  @Test
  void aFloodOfBadLinesIsCountedInBoundedRejections() {
    decoded.record("k", GOOD + "\nx".repeat(5000), 5);

    assertThat(decoded.rejections())
        .hasSize(100)
        .last()
        .extracting(Rejection::message)
        .asString()
        .startsWith("4901 more lines");
  }

  @Test
  void aTopicCountsOneStageOfEachRequest() {
    DecodedRecords blkparse = new DecodedRecords("format: blkparse");

    blkparse
        .record(null, "8,0 0 1 2.0 9 Q R 16 + 8 [a]", 5)
        .record(null, "8,0 0 2 3.0 9 C R 16 + 8 [0]", 5)
        .record("k", GOOD, 5);

    assertThat(blkparse.requests())
        .containsExactly("8:0 2000000 READ 8192 4096", "k 5000 READ 1 2");
    assertThat(blkparse.rejections()).isEmpty();
  }

  @Test
  void volumesAreNamedByKeyAndThenRenamedButAPackedBatchIsNotRenamedAgain() {
    RequestBatch replayed = new RequestBatch("x-db", 1);
    replayed.add(1, Op.READ, 0, 1);
    String event = "{\"volume\":\"sda\",\"offset\":1,\"length\":2}";

    DecodedRecords decoded =
        new DecodedRecords(
                Configuration.DEFAULTS
                    .with(JobKeys.VOLUME_BY_KEY, "true")
                    .with(TraceKeys.RENAME, "b/sda=logs", "*=x-*"))
            .record("a", event, 5)
            .record("b", event, 5)
            .record(null, event, 5)
            .record("c", GOOD, 5)
            .record("x-db", PackedBatch.encode(replayed), 5)
            .record("k".repeat(252), event, 5);

    assertThat(decoded.batches())
        .extracting(RequestBatch::volume)
        .containsExactly("x-a/sda", "logs", "x-sda", "x-c", "x-db");
    assertThat(decoded.rejections())
        .extracting(Rejection::reason)
        .containsExactly(RejectReason.LIMIT);
  }

  @Property(tries = 300, seed = "7")
  void eventsComeBackAsJacksonWroteThem(@ForAll long seed) {
    RequestBatch batch = RandomBatches.of(new SplittableRandom(seed));
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < batch.size(); i++) {
      Map<String, Object> event = new LinkedHashMap<>();
      event.put("volume", batch.volume());
      event.put("op", Op.ofCode(batch.ops()[i]));
      event.put(
          "time_us",
          batch.timesMicros()[i] == RequestBatch.NO_TIME ? null : batch.timesMicros()[i]);
      if (batch.lengths()[i] == RequestBatch.ONE_BLOCK) {
        event.put("block", batch.offsets()[i]);
      } else {
        event.put("offset", batch.offsets()[i]);
        event.put("length", batch.lengths()[i]);
      }
      if (batch.hasContexts()) {
        event.put("pc", batch.pcs()[i]);
        event.put("file", batch.labels().get(batch.files()[i]));
      }
      event.values().removeIf(Objects::isNull);
      lines.append(Json.text(event)).append('\n');
    }

    assertThat(
            new DecodedRecords(Configuration.DEFAULTS)
                .record(null, lines.toString(), -1)
                .requests())
        .isEqualTo(ReadResult.describe(batch));
  }
}
