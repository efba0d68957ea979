package io.mrcmon.formats.trace;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A small made-up trace in each layout, and its requests, worked out from the layout. */
final class SampleTraces {
  /**
   * One trace.
   *
   * @param separator between the fields of a table; empty for any other layout
   * @param header the layout's own, if it has one that may be left out
   */
  record Sample(
      String format, byte[] bytes, String separator, String header, List<String> requests) {
    String text() {
      return new String(bytes, StandardCharsets.UTF_8);
    }

    /** Ids of 64 bits cannot be told from other records. */
    boolean isDetected() {
      return !format.startsWith("u64");
    }

    @Override
    public String toString() {
      return format;
    }
  }

  private SampleTraces() {}

  static Sample of(String format) {
    return all().stream()
        .filter(s -> s.format().equals(format))
        .findFirst()
        .orElseThrow(() -> new AssertionError("the layout " + format + " needs a sample"));
  }

  static List<Sample> all() {
    return Stream.of(published(), general(), tools(), otherTools(), binary(), binaryIds())
        .flatMap(List::stream)
        .toList();
  }

  private static List<Sample> published() {
    return List.of(
        table(
            "msr",
            ",",
            "Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime",
            "128166372000000010,7,0,Read,4096,8192,100\n128166372000000020,7,1,Write,512,512,90\n",
            "7_0 1172163600000001 READ 4096 8192",
            "7_1 1172163600000002 WRITE 512 512"),
        table(
            "alibaba",
            ",",
            "device_id,opcode,offset,length,timestamp",
            "41,R,8192,4096,1577808000000626\n42,W,0,512,1577808000000700\n",
            "41 1577808000000626 READ 8192 4096",
            "42 1577808000000700 WRITE 0 512"),
        table(
            "tencent",
            ",",
            "Timestamp,Offset,Size,IOType,VolumeID",
            "1538323200,100,8,0,1283\n1538323201,16,1,1,1284\n",
            "1283 1538323200000000 READ 51200 4096",
            "1284 1538323201000000 WRITE 8192 512"),
        table(
            "systor",
            ",",
            "Timestamp,Response,IOType,LUN,Offset,Size",
            "1455592568.1234,0.0004,R,2,8192,4096\n1455592568.2,,,2,0,512\n1455592569.5,,W,3,512,1024\n",
            "2 1455592568123400 READ 8192 4096",
            "3 1455592569500000 WRITE 512 1024"),
        table(
            "spc",
            ",",
            "ASU,LBA,Size,Opcode,Timestamp",
            "0,20,3584,w,0.000011\n1,8,0,R,1.5\n",
            "0 11 WRITE 10240 3584",
            "1 1500000 READ 4096 0"),
        table(
            "fiu",
            " ",
            "",
            "5000000 77 cp 16 8 W 6 0 00ff00ff\n6000000 78 nfsd 24 8 R 6 1 abcdef01\n",
            "6:0 5000 WRITE 8192 4096",
            "6:1 6000 READ 12288 4096"),
        table(
            "disksim",
            " ",
            "time devno blkno bcount flags",
            "1000000 4 2640 16 0\n2000000 3 8 32 1\n",
            "4 1000 WRITE 1351680 8192",
            "3 2000 READ 4096 16384"),
        table(
            "arc",
            " ",
            "",
            "2300 8 0 0\n18 64 3 1\n",
            "stdin - READ 1177600 4096",
            "stdin - READ 9216 32768"),
        table(
            "cloudphysics",
            ",",
            "version,time,op,size,lbn",
            "1,563,2a,512,42\n1,564,28,4096,8\n",
            "stdin 563000000 WRITE 21504 512",
            "stdin 564000000 READ 4096 4096"));
  }

  private static List<Sample> general() {
    return List.of(
        table(
            "ids",
            ",",
            "block",
            "7\n*\n18446744073709551615\n7\n",
            "stdin - READ 7 -",
            "stdin - READ -1 -",
            "stdin - READ 7 -"),
        table(
            "csv",
            ",",
            "",
            "latency,time_ms,volume,rw,sector,sectors\n9,1.5,1,R,8,16\n9,2,2,write,0,1\n",
            "1 1500 READ 4096 8192",
            "2 2000 WRITE 0 512"),
        lines(
            "jsonl",
            """
            {"volume":"1","time_us":5,"op":"write","offset":4096,"length":512,"pc":"0x4f"}
            {"offset":0,"length":1}
            """,
            "1 5 WRITE 4096 512 pc=0x4f",
            "stdin - READ 0 1"));
  }

  private static List<Sample> tools() {
    return List.of(
        lines(
            "blkparse",
            """
              8,16   1   1   0.000001000  36  Q  RA 100 + 8 [my app]
              8,16   1   2   0.000002000  36  G  RA 100 + 8 [my app]
              8,16   1   3   0.000003000  36  D  RA 100 + 8 [my app]
              8,16   0   1   0.000004000   0  C  RA 100 + 8 [0]
              8,16   0   2   0.000005000  12  Q FWS [jbd2]
              8,16   0   3   0.000006000  12  Q FWFS 8 + 1 [jbd2]
              8,16   0   4   0.000007000  12  Q  DS 0 + 8388608 [fstrim]
            Total (sdb):
             Reads Queued:  1,  4KiB\t Writes Queued:  2,  0KiB
            """,
            "8:16 1 READ 51200 4096",
            "8:16 5 FLUSH 0 0",
            "8:16 6 WRITE 4096 512",
            "8:16 7 DISCARD 0 4294967296"),
        lines(
            "ftrace",
            """
              my app-15 [000] d..2 16.000001: sched_wakeup: comm=a pid=1
              my app-15 [000] d..2 16.000002: block_rq_issue: 179,0 WS 0 () 16 + 8 [my app]
              jbd2-9 [001] ..... 16.000003: block_rq_issue: 179,0 FWS 0 () 18446744073709551615 + 0 [jbd2]
              jbd2-9 [001] ..... 16.000004: block_rq_complete: 179,0 WS () 16 + 8 [0]
              fio 88 [001] 16.000005: block:block_rq_issue: 8,0 R 512 () 1 + 1 be,0,4 [fio]
            """,
            "179:0 16000002 WRITE 8192 4096",
            "179:0 16000003 FLUSH 0 0",
            "8:0 16000005 READ 512 512"),
        table(
            "biosnoop",
            " ",
            "TIME(s) COMM PID DISK T SECTOR BYTES LAT(ms)",
            "0.000004 cp 19 ? W 16 4096 0.74\n1.5 cp 19 ? R 8 512 0.61\n",
            "? 4 WRITE 8192 4096",
            "? 1500000 READ 4096 512"),
        lines(
            "strace",
            "1 pread64(3</1>, \"\", 512, 4096) = 512\n1 +++ exited with 0 +++\n",
            "stdin - READ 4096 512 file=/1"),
        lines(
            "fio",
            "fio version 3 iolog\n1 /1 2 add\n2 /1 2 open\n30 /1 2 read 8192 4096\n40 /1 2 sync 0 0\n50 /1 2 close\n",
            "/1 2 30 READ 8192 4096",
            "/1 2 40 FLUSH 0 0"));
  }

  private static List<Sample> otherTools() {
    return List.of(
        table(
            "vscsistats",
            ",",
            "Serial Number,IO Data Length,Num SG Entries,Command Type,LBN,Time Stamp (microseconds)",
            "2147000010,8192,2,read,24,700000000020\n2147000011,512,1,write,3,700000000045\n",
            "stdin 700000000020 READ 12288 8192",
            "stdin 700000000045 WRITE 1536 512"),
        table(
            "fio-log",
            ",",
            "",
            "3,51000,1,8192,16384,0\n4,62000,0,512,0,1\n5,900,2,4096,4096,0\n",
            "stdin 3000 WRITE 16384 8192",
            "stdin 4000 READ 0 512",
            "stdin 5000 DISCARD 4096 4096"),
        lines(
            "iosnoop",
            """
            STARTs         ENDs           COMM             PID    TYPE DEV      BLOCK        BYTES     LATms
            71.000100      71.000400      tar              900    RM   202,1    64           4096       0.30
            71.000200      71.000900      jbd2/xvda1-8     12     FWS  202,1    18446744073709551615 0  0.70
            Ending tracing...
            """,
            "202:1 71000400 READ 32768 4096",
            "202:1 71000900 FLUSH 0 0"),
        table(
            "xperf",
            ",",
            "",
            """
            BeginHeader
            DiskRead,TimeStamp,Process Name ( PID),ThreadID,CPU,IrpPtr,ByteOffset,IOSize,ElapsedTime,DiskNum,IrpFlags
            EndHeader
            DiskWriteInit,40,db (7),8,1,0xffffe00000000010
            DiskWrite,52,db (7),8,1,0xffffe00000000010,0x0000002000,0x00000200,12,3,0x060043
            DiskRead,60,db (7),8,0,0xffffe00000000020,0x00000a0000,0x00001000,9,4,0x060043
            DiskFlush,75,db (7),8,0,0xffffe00000000030,9,4,0x060000,9,3
            """,
            "3 52 WRITE 8192 512",
            "4 60 READ 655360 4096",
            "4 75 FLUSH 0 0"));
  }

  private static List<Sample> binaryIds() {
    List<Sample> samples = new ArrayList<>();
    for (String format : List.of("u32le", "u32be", "u64le", "u64be")) {
      boolean wide = format.contains("64");
      ByteBuffer ids =
          ByteBuffer.allocate(wide ? 800 : 400)
              .order(format.endsWith("le") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      List<String> requests = new ArrayList<>();
      for (int id = 70_000; id < 70_100; id++) {
        ids = wide ? ids.putLong(id) : ids.putInt(id);
        requests.add("stdin - READ " + id + " -");
      }
      samples.add(new Sample(format, ids.array(), "", "", requests));
    }
    return samples;
  }

  private static List<Sample> binary() {
    ByteBuffer oracle =
        buffer(48)
            .putInt(3)
            .putLong(-2)
            .putInt(512)
            .putLong(2)
            .putInt(4)
            .putLong(-2)
            .putInt(512)
            .putLong(-1);
    ByteBuffer vscsi = buffer(96);
    for (int opcode : new int[] {0x2A, 0x12, 0x88}) {
      vscsi
          .putInt(1)
          .putInt(1024)
          .putInt(1)
          .putShort((short) opcode)
          .putShort((short) 0x100)
          .putLong(8)
          .putLong(opcode);
    }
    ByteBuffer blktrace =
        buffer(144)
            .put(blktraceEvent(ByteOrder.LITTLE_ENDIAN, 1000, 1, 8))
            .put(blktraceEvent(ByteOrder.LITTLE_ENDIAN, 2000, 7, 8))
            .put(blktraceEvent(ByteOrder.LITTLE_ENDIAN, 3000, 1 | 1 << 17, 16));
    return List.of(
        new Sample(
            "oracle-general",
            oracle.array(),
            "",
            "",
            List.of("stdin 3000000 READ -2 -", "stdin 4000000 READ -2 -")),
        new Sample(
            "vscsi",
            vscsi.array(),
            "",
            "",
            List.of("stdin 42 WRITE 4096 1024", "stdin 136 READ 4096 1024")),
        new Sample(
            "blktrace",
            blktrace.array(),
            "",
            "",
            List.of("8:16 1 READ 4096 4096", "8:16 3 WRITE 8192 4096")));
  }

  /** An event of 4 KiB on device 8,16. */
  static byte[] blktraceEvent(ByteOrder order, long nanos, int action, long sector) {
    return ByteBuffer.allocate(48)
        .order(order)
        .putInt(0x65617407)
        .putInt(0)
        .putLong(nanos)
        .putLong(sector)
        .putInt(4096)
        .putInt(action)
        .putInt(1)
        .putInt(8 << 20 | 16)
        .array();
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static Sample lines(String format, String text, String... requests) {
    return table(format, "", "", text, requests);
  }

  private static Sample table(
      String format, String separator, String header, String text, String... requests) {
    return new Sample(
        format, text.getBytes(StandardCharsets.UTF_8), separator, header, List.of(requests));
  }
}
