package io.mrcmon.formats.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test pins one way in which a trace could be misread without a word. */
class MisreadingTest {
  private static final String CSV = "time_us,op,offset,length\n";

  @Test
  void whereTwoLayoutsFitBothAreNamed() throws IOException {
    String text = "1000,4,16,1,0\n2000,4,32,1,1\n";

    assertThatThrownBy(() -> ReadResult.text(text))
        .hasMessage("standard input: could be tencent and disksim; choose with --format");
    assertThat(ReadResult.text(text, "format: disksim").requests())
        .first()
        .isEqualTo("4 1 WRITE 8192 512");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "100,4096,8,1\n101,8192,8,0\n102,0,8,0\n",
        "hello\nworld\n",
        "1577808000000,R,8,16,3\n"
      })
  void anUnknownLayoutIsNotTakenForTheNearestOne(String text) {
    assertThatThrownBy(() -> ReadResult.text(text)).hasMessageContaining("--format");
  }

  @Test
  void aHeaderOutweighsTheLookOfTheRows() throws IOException {
    assertThat(ReadResult.text("volume,op,sector,sectors,time_us\n1,R,8,512,5\n").requests())
        .containsExactly("1 5 READ 4096 262144");
  }

  @Test
  void aLayoutsOwnHeaderMayBeInAnyOrderOrCommented() throws IOException {
    assertThat(ReadResult.text("# Size,Offset,Timestamp,VolumeID,IOType\n8,1,2,3,0\n").requests())
        .containsExactly("3 2000000 READ 512 4096");
  }

  @Test
  void aDamagedFirstLineIsNotTakenForATitle() {
    assertThatThrownBy(() -> ReadResult.text("1,7,0,Read,1.8E+11,512,1\n1,7,0,Read,0,512,1\n"))
        .hasMessageContaining(":1: offset '1.8E+11' has lost digits");
  }

  @Test
  void textIdsAreHashedApart() throws IOException {
    List<String> requests = ReadResult.text("key\nalpha\nbeta\nalpha\n").requests();

    assertThat(requests).hasSize(3);
    assertThat(requests.get(0)).isEqualTo(requests.get(2)).isNotEqualTo(requests.get(1));
  }

  @Test
  void aWordAmongNumericIdsIsDamageOrAHeader() throws IOException {
    assertThat(ReadResult.text("accessed\n1\n2\n").requests())
        .containsExactly("stdin - READ 1 -", "stdin - READ 2 -");
    assertThatThrownBy(() -> ReadResult.text("1\n2\nx3\n4\n"))
        .hasMessageContaining(":3: id 'x3' is not a number");
  }

  @Test
  void aRepeatedHeaderIsNotAnId() throws IOException {
    assertThat(ReadResult.text("op,key\nr,a\nop,key\nw,b\n").requests()).hasSize(2);
    assertThat(ReadResult.text("file,key\nf,a\nfile,key\nf,b\n").requests()).hasSize(2);
  }

  @Test
  void anOpCodeNeedsItsMeaning() throws IOException {
    String text = "op,offset,length\n1,0,512\n0,0,512\n";

    assertThatThrownBy(() -> ReadResult.text(text)).hasMessageContaining("--read-code");
    assertThat(ReadResult.text(text, "read-code: 1").requests())
        .containsExactly("stdin - READ 0 512", "stdin - WRITE 0 512");
    assertThat(ReadResult.text(text.replace("op", "is_write")).requests())
        .containsExactly("stdin - WRITE 0 512", "stdin - READ 0 512");
  }

  @Test
  void twoColumnsForOneRoleNeedAChoice() throws IOException {
    String text = "offset,size,length\n0,512,1024\n";

    assertThatThrownBy(() -> ReadResult.text(text))
        .hasMessageContaining("both 'size' and 'length'");
    assertThat(ReadResult.text(text, "columns: length=size").requests())
        .containsExactly("stdin - READ 0 512");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "columns: [_, sector, length_kb]",
        "columns: [sector=2, length_kib=3]",
        "columns: [sector=Start, length_kb=How much]",
        "{columns: [offset=2, length=3], offset-unit: sectors, length-unit: KiB}"
      })
  void columnsAreMappedInOrderByNumberOrByHeader(String options) throws IOException {
    assertThat(ReadResult.text("who,Start,How much\nme,8,2\n", options).requests())
        .containsExactly("stdin - READ 4096 2048");
  }

  @Test
  void anUnquotedCommaThatShiftsTheColumnsIsRefused() {
    assertThatThrownBy(() -> ReadResult.text("offset,length\n4,096,512\n"))
        .hasMessageContaining("3 fields, not 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1048576",
        "+1048576",
        "0x100000",
        "1048576.0",
        "\"1,048,576\"",
        "1 048 576",
        "001048576",
        "1.048.576",
        "1.048576E+06"
      })
  void aNumberMayBeSpelledAnyExactWay(String offset) throws IOException {
    assertThat(ReadResult.text(CSV + "1,r," + offset + ",512\n").requests())
        .containsExactly("stdin 1 READ 1048576 512");
  }

  @ParameterizedTest
  @CsvSource({
    "1.5,not a whole number",
    "4.000,not a whole number",
    "-1,is negative",
    "1.04858E+06,lost digits",
    "9007199254740993.0,not a whole",
    "9223372036854775808,over the limit"
  })
  void aNumberIsNeverRounded(String offset, String cause) {
    assertThatThrownBy(() -> ReadResult.text(CSV + "1,r," + offset + ",512\n"))
        .hasMessageContaining(":2: offset")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-05T10:00:00.25Z",
        "2026-01-05 10:00:00.250",
        "2026/01/05 11:00:00.25 +01:00",
        "2026-01-05 10:00:00.25 AM",
        "05.01.2026 10:00:00.25",
        "1767607200.25",
        "1 767 607 200 250",
        "1.76760720025E+09",
        "1767607200250",
        "1767607200250000",
        "1767607200250000000",
        "134120808002500000"
      })
  void aTimeMayBeADateTimeOrADateInAnyUnit(String time) throws IOException {
    assertThat(ReadResult.text("timestamp,offset,length\n" + time + ",0,512\n").requests())
        .containsExactly("stdin 1767607200250000 READ 0 512");
  }

  @Test
  void aDateThatCouldBeReadTwoWaysIsRefused() {
    assertThatThrownBy(() -> ReadResult.text(CSV + "01/02/2026 10:00,r,0,512\n"))
        .hasMessageContaining("day or its month first");
  }

  @Test
  void aDateThatEndsWithItsYearIsReadIfItHasOneMeaning() throws IOException {
    assertThat(
            ReadResult.text(CSV + "1/13/1970 0:00,r,0,512\n13/1/1970 12:00 AM,r,0,512\n")
                .requests())
        .hasSize(2)
        .containsOnly("stdin " + 12 * 86_400_000_000L + " READ 0 512");
  }

  @Test
  void aSpreadsheetsErrorInTheFirstCellIsNotAComment() {
    assertThatThrownBy(() -> ReadResult.text(CSV + "#DIV/0!,r,0,512\n1,r,0,512\n"))
        .hasMessageContaining(":2: time '#DIV/0!'");
  }

  @Test
  void aLayoutsOwnHeaderMayHaveMoreColumns() throws IOException {
    assertThat(ReadResult.text("version,time,op,Remarks,size,lbn\n1,2,28,fine,512,1\n").requests())
        .containsExactly("stdin 2000000 READ 512 512");
  }

  @Test
  void aDevicesNumberSavedAsAFloatIsTheSameDevice() throws IOException {
    assertThat(ReadResult.text("7.0,R,0,512,5\n").requests()).containsExactly("7 5 READ 0 512");
  }

  @Test
  void damageOnEveryLineIsNamedEvenWhenItHidesTheLayout() {
    assertThatThrownBy(() -> ReadResult.text("1.28166E+17,web,1,Read,0,512,9\n"))
        .hasMessageContaining("as msr, line 1: time '1.28166E+17' has lost digits");
  }

  @Test
  void disksimTimesWithAFractionAreMilliseconds() throws IOException {
    assertThat(ReadResult.text("2 0 8 8 1\n2.5 0 8 8 1\n").requests())
        .containsExactly("0 2000 READ 4096 4096", "0 2500 READ 4096 4096");
  }

  @Test
  void aCompletionAtTheStartDoesNotHideTheQueuedEvents() throws IOException {
    String text = event('C', 1) + event('D', 2) + event('Q', 3) + event('D', 3) + event('C', 3);

    assertThat(ReadResult.text(text).requests()).containsExactly("8:0 1000000 READ 1536 512");
    assertThat(ReadResult.text(text, "action: c").requests())
        .containsExactly("8:0 1000000 READ 512 512", "8:0 1000000 READ 1536 512");
  }

  @Test
  void queuedEventsThatBeginLateCountNoRequestTwice() throws IOException {
    String early = (event('D', 1) + event('C', 1)).repeat(1000);

    ReadResult read = ReadResult.text(early + event('Q', 2) + event('D', 2) + event('C', 2));

    assertThat(read.requests()).hasSize(1001);
    assertThat(read.messages()).anyMatch(m -> m.endsWith("counting the Q events of 8:0"));
  }

  @Test
  void aRequeuedRequestIsCountedOnce() throws IOException {
    String issue = "a-1 [0] 1.0: block_rq_issue: 8,0 R 512 () 1 + 1 [a]\n";
    String requeue = "a-1 [0] 1.0: block_rq_requeue: 8,0 R () 1 + 1 [0]\n";
    ByteBuffer binary = ByteBuffer.allocate(4 * 48);
    IntStream.of(7, 6, 7, 7)
        .forEach(
            action ->
                binary.put(SampleTraces.blktraceEvent(ByteOrder.LITTLE_ENDIAN, 1, action, 1)));

    assertThat(
            ReadResult.text(event('D', 1) + event('R', 1) + event('D', 1) + event('D', 1))
                .requests())
        .hasSize(2);
    assertThat(ReadResult.text(issue + requeue + issue + issue).requests()).hasSize(2);
    assertThat(ReadResult.bytes(binary.array(), "").requests()).hasSize(2);
  }

  @Test
  void aBlkparseLineCutWithinItsLengthIsLeftOut() throws IOException {
    ReadResult read = ReadResult.text(event('Q', 1) + "8,0 0 2 1.0 9 Q R 8 + 25");

    assertThat(read.requests()).hasSize(1);
    assertThat(read.messages()).anyMatch(m -> m.contains(":2: ") && m.contains("cut short"));
  }

  @Test
  void namesWithSpacesDoNotShiftTheFields() throws IOException {
    assertThat(ReadResult.text("1000 7 Web Content 16 8 R 6 0 ff\n").requests())
        .containsExactly("6:0 1 READ 8192 4096");
    assertThat(
            ReadResult.text(
                    "1.0 Web Content 7 sda R 16 4096 0.01 0.30\n2.0 a b 7 sda W 8 512 0.30\n")
                .requests())
        .containsExactly("sda 1000000 READ 8192 4096", "sda 2000000 WRITE 4096 512");
  }

  @Test
  void fioVersionTwoHasNoTimes() throws IOException {
    assertThat(
            ReadResult.text("fio version 2 iolog\n7 add\n7 wait 100 0\n7 write 512 1024\n")
                .requests())
        .containsExactly("7 - WRITE 512 1024");
  }

  @Test
  void widerRecordsAndRandomBytesAreNotTakenForIds() {
    ByteBuffer wide = ByteBuffer.allocate(8000).order(ByteOrder.LITTLE_ENDIAN);
    new SplittableRandom(1).longs(1000, 1, 1 << 20).forEach(wide::putLong);
    byte[] noise = new byte[8000];
    new SplittableRandom(1).nextBytes(noise);

    assertThatThrownBy(() -> ReadResult.bytes(wide.array(), "")).hasMessageContaining("--format");
    assertThatThrownBy(() -> ReadResult.bytes(noise, "")).hasMessageContaining("--format");
  }

  @Test
  void aFormatThatContradictsTheContentIsCalledOut() throws IOException {
    assertThatThrownBy(() -> ReadResult.text(SampleTraces.of("msr").text(), "format: u32le"))
        .hasMessageContaining("is text");
    assertThatThrownBy(() -> ReadResult.bytes(SampleTraces.of("vscsi").bytes(), "format: msr"))
        .hasMessageContaining("looks like vscsi");
    assertThat(ReadResult.bytes(SampleTraces.of("vscsi").bytes(), "format: u32le").messages())
        .anyMatch(m -> m.contains("looks like vscsi"));
  }

  @Test
  void aHoleOfNulsDoesNotJoinTwoHalfLines() {
    assertThatThrownBy(() -> ReadResult.text("1\n2\n3\n".repeat(9) + "12\0" + "34\n5\n"))
        .hasMessageContaining(":28: the line holds NUL bytes");
  }

  @Test
  void jsonMayBeAnArrayOrSpreadOverLines() throws IOException {
    List<String> both = List.of("stdin - READ 1 2", "stdin - READ 3 4");

    assertThat(
            ReadResult.text("[{\"offset\":1,\"length\":2},{\"offset\":3,\"length\":4}]").requests())
        .isEqualTo(both);
    assertThat(
            ReadResult.text(
                    "[\n {\n \"offset\": 1, \"x\": \"}\",\n \"length\": 2\n },\n {\"offset\":3,\"length\":4}\n]\n")
                .requests())
        .isEqualTo(both);
  }

  private static String event(char action, int sector) {
    return "8,0 0 1 1.0 9 " + action + " R " + sector + " + 1 [a]\n";
  }
}
