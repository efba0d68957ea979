package io.mrcmon.formats.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is guessed of a table is checked against its rows, and advice works when it is followed. */
class GuessesTest {
  /** Rows are parted by slashes, and so are the requests. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      io.op,disk.name,io.lba,io.len,proc.id/Write,d,8,16,1      | d - WRITE 4096 8192
      req_type,req_offset,req_size/W,512,512                    | stdin - WRITE 512 512
      offset,size,cache.size,response.time/0,512,9,3            | stdin - READ 0 512
      what,offset,size/store,0,512/READ(10),0,512               | stdin - WRITE 0 512/stdin - READ 0 512
      mode,offset,size/sync,0,512                               | stdin - READ 0 512
      key,op/1,GET/1,set/1,Delete                               | stdin - READ 1 -/stdin - WRITE 1 -/stdin - DISCARD 1 -
      op,lba,bytes,path/R,8,512,a                               | stdin - READ 4096 512
      disk_offset,size,file/512,512,a                           | stdin - READ 512 512
      offset,size,file/512,512,a                                | stdin - READ 512 512 file=a
      block_id,rs_shard_id,op_name,io_offset,io_size/7,2,putChunk.Temp,9,5 | stdin - WRITE 9 5 file=7_2
      block,offset,size/2,8192,512/3,12800,512                  | stdin - READ 8192 512/stdin - READ 12800 512
      id,offset,size/1,0,512/2,0,512                            | stdin - READ 0 512/stdin - READ 0 512
      `# ts (us), why {a, b}, page/5,1,7`                       | stdin 5 READ 7 -
      `# offset, size/3,R,512,512,1577808000000009`             | 3 1577808000000009 READ 512 512
      time,page/23:59:59.5,1/00:00:01,2                         | stdin 86399500000 READ 1 -/stdin 86401000000 READ 2 -
      1,3000000000000,28,512,1                                  | stdin 3000000000000 READ 512 512
      1,900,28,512,1/1,1900,28,512,1/1,2900,2a,512,1            | stdin 900 READ 512 512/stdin 1900 READ 512 512/stdin 2900 WRITE 512 512
      2 7 2a 512 1 250                                          | stdin 7000000 WRITE 512 512
      1538323200123,100,8,0,1283                                | 1283 1538323200123000 READ 51200 4096
      """)
  void theRowsBearOutTheGuess(String rows, String requests) throws IOException {
    assertThat(ReadResult.text(rows.replace('/', '\n') + "\n").requests())
        .containsExactly(requests.split("/"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.5 2 8192 4096 1/1.5 2 0 16384 0       | --length-unit bytes --offset-unit bytes | {length-unit: bytes, offset-unit: bytes} | 2 500 READ 8192 4096
      0.5 2 8192 4096 1/1.5 2 0 16384 0       | --format disksim      | format: disksim      | 2 500 READ 4194304 2097152
      0.5 2 9 4096 1/1.5 2 17 512 0           | --length-unit bytes,  | length-unit: bytes   | 2 500 READ 4608 4096
      1538323200,4096,8192,1,77               | --length-unit bytes   | {length-unit: bytes, offset-unit: bytes} | 77 1538323200000000 WRITE 4096 8192
      4,R,8,4096,1/4,R,72,4096,2/4,R,16,4096,3 | --offset-unit sectors | offset-unit: sectors | 4 1 READ 4096 4096
      t disk where much rd/0.5 2 8192 4096 1 | --length-unit bytes | {length-unit: bytes, offset-unit: bytes} | 2 500 READ 8192 4096
      0,4096,512,r,1/0,8192,512,r,1/0,12288,512,r,1/0,16384,512,r,1/0,20480,512,r,1/0,24576,512,r,1/0,0,512,r,1 | --offset-unit bytes | offset-unit: bytes | 0 1000000 READ 4096 512
      offset,size/8,4096/72,4096/16,4096      | --offset-unit         | offset-unit: bytes   | stdin - READ 8 4096
      offset,size/1,1024/3,1024/5,1024/7,512  | --offset-unit         | offset-unit: sectors | stdin - READ 512 1024
      offset,size/8,8/72,16/16,8              | --length-unit bytes   | length-unit: bytes   | stdin - READ 8 8
      lba,size/0,4/8,4/16,4                   | --length-unit         | length-unit: KiB     | stdin - READ 0 4096
      lba,size/0,8/8,1024/16,2048             | --length-unit         | length-unit: sectors | stdin - READ 0 4096
      block,bytes/16,4096/800,8192            | --columns sector=block | columns: sector=block    | stdin - READ 8192 4096
      block,bytes/16,4096/800,8192            | id=block              | columns: id=1        | stdin - READ 16 -
      key,phys_offset,size/3,512,512          | offset=physoffset     | columns: offset=physoffset | stdin - READ 512 512 file=3
      kind,offset,size/2,0,512/5,0,512        | --read-code           | {read-code: "1,2"}   | stdin - READ 0 512
      kind,offset,size/2,0,512/5,0,512        | --columns _=kind      | columns: _=kind        | stdin - READ 0 512
      a,b,offset,size/W,R,0,512               | --columns op=HEADER   | columns: op=a        | stdin - WRITE 0 512
      op,offset,size/out,0,512/in,0,512       | --read-code           | read-code: in        | stdin - WRITE 0 512
      time,page/7000000000000,1               | --time-unit           | time-unit: ns        | stdin 7000000000 READ 1 -
      """)
  void aDoubtIsRefusedWithAFlagThatSettlesIt(
      String rows, String advice, String options, String first) throws IOException {
    String text = rows.replace('/', '\n') + "\n";

    assertThatThrownBy(() -> ReadResult.text(text))
        .hasMessageContaining(advice)
        .hasMessageNotContaining("--skip-bad");
    assertThat(ReadResult.text(text, options).requests()).first().isEqualTo(first);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      lat,time_ms,lba,size/1,2,8,16   | columns: time_ms (time in ms), lba (offset in sectors), size (length in sectors); no op, so all are reads; unused: lat
      offset,size/8,16                | if they are sectors
      x,offset,size/0,0,512/1,0,512   | if 'x' is the op, give --columns op=x and --read-code
      time,page/0,1/250000,1/500000,1 | if the times are not in seconds, give --time-unit
      sector,sectors/0,65536/0,65536  | requests of up to 32 MiB are implausibly large
      """)
  void theUserIsTold(String rows, String message) throws IOException {
    assertThat(ReadResult.text(rows.replace('/', '\n') + "\n").messages())
        .anyMatch(m -> m.contains(message));
  }

  @Test
  void theTopicHasNoFirstRowsSoEachIsChecked() {
    DecodedRecords csv =
        new DecodedRecords("format: csv").record("k", "io.lba,io.len,io.op\n8,16,W\n8,512,W\n", -1);
    DecodedRecords micros =
        new DecodedRecords("format: cloudphysics").record("k", "1,3000000000000,28,512,1", -1);

    assertThat(csv.requests()).containsExactly("k - WRITE 4096 512");
    assertThat(csv.rejections()).singleElement().asString().contains("--length-unit");
    assertThat(micros.requests()).containsExactly("k 3000000000000 READ 512 512");
  }
}
