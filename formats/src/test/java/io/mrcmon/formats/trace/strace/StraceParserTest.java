package io.mrcmon.formats.trace.strace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mrcmon.formats.trace.ReadResult;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StraceParserTest {
  private static final String OPEN = "1 openat(AT_FDCWD</d>, \"a\", O_RDWR) = 3</d/a>\n";

  /** Each request as {@code op offset length context}. */
  private static List<String> requests(String capture) throws IOException {
    return ReadResult.text(capture).requests().stream()
        .map(request -> request.split(" ", 3)[2].replace(" file=/d/", " "))
        .toList();
  }

  @Test
  void followsThePositionThroughSeeksAndPositionedCalls() throws IOException {
    assertThat(
            requests(
                OPEN
                    + """
                    1 read(3</d/a>, "x) = 5, \\"<"..., 4096) = 100
                    1 pread64(3</d/a>, ""..., 10, 7000) = 10
                    1 readv(3</d/a>, [{iov_base="a", iov_len=1}, {iov_base="b", iov_len=9}], 2) = 10
                    1 lseek(3</d/a>, -10, SEEK_END)   = 9990
                    1 read(3</d/a>, 0x7ffc, 1) = -1 EINTR (Interrupted system call)
                    1 pwritev2(3</d/a>, [...], 1, -1, 0) = 10 <0.000012>
                    1 read(3</d/a>, "", 4096) = 0
                    1 _llseek(3</d/a>, 50, [50], SEEK_SET) = 0
                    1 write(3</d/a>(deleted), "x", 1) = 1
                    """))
        .containsExactly(
            "READ 0 100 a", "READ 7000 10 a", "READ 100 10 a", "WRITE 9990 10 a", "WRITE 50 1 a");
  }

  @Test
  void duplicatesAndChildrenShareAPositionButReopeningStartsAnew() throws IOException {
    assertThat(
            requests(
                OPEN
                    + """
                    1 fcntl(3</d/a>, F_DUPFD, 10) = 10</d/a>
                    1 read(10</d/a>, ""..., 5) = 5
                    1 vfork( <unfinished ...>
                    2 read(3</d/a>, ""..., 5) = 5
                    2 openat(AT_FDCWD</d>, "a", O_RDONLY) = 3</d/a>
                    2 read(3</d/a>, ""..., 1) = 1
                    2 +++ exited with 0 +++
                    1 <... vfork resumed>) = 2
                    1 --- SIGCHLD {si_signo=SIGCHLD, si_pid=2} ---
                    1 read(3</d/a>, ""..., 5) = 5
                    """))
        .containsExactly("READ 0 5 a", "READ 5 5 a", "READ 0 1 a", "READ 10 5 a");
  }

  @Test
  void threadsShareDescriptorsAndTheirCallsInterleave() throws IOException {
    assertThat(
            requests(
                """
                1 clone3({flags=CLONE_VM|CLONE_FILES, stack=0x7f} => {parent_tid=[2]}, 88) = 2
                2 openat(AT_FDCWD</d>, "a", O_RDONLY) = 3</d/a>
                2 read(3</d/a>, ""..., 8) = 8
                1 read(3</d/a>,  <unfinished ...>
                2 pread64(3</d/a>,  <unfinished ...>
                1 <... read resumed>""..., 8) = 8
                2 <... pread64 resumed>""..., 4, 100) = 4
                """))
        .containsExactly("READ 0 8 a", "READ 8 8 a", "READ 100 4 a");
  }

  @Test
  void copiesReadOneFileAndAppendToAnother() throws IOException {
    assertThat(
            requests(
                OPEN
                    + """
                    1 creat("b", 0644) = 4</d/b>
                    1 copy_file_range(3</d/a>, NULL, 4</d/b>, [64], 99, 0) = 20
                    1 open("b", O_WRONLY|O_APPEND) = 5</d/b>
                    1 sendfile(5</d/b>, 3</d/a>, [500] => [507], 7) = 7
                    """))
        .containsExactly("READ 0 20 a", "WRITE 64 20 b", "READ 500 7 a", "WRITE 84 7 b");
  }

  @Test
  void onlyStoredFilesCountAndTheirNamesAreUnescaped() throws IOException {
    assertThat(
            requests(
                """
                1 read(0<pipe:[7]>, "x", 1) = 1
                1 write(5<TCP:[10.0.0.1:1->10.0.0.2:2]>, "x", 1) = 1
                1 write(1</dev/null<char 1:3>>, "x", 1) = 1
                1 read(6</proc/1/stat>, "x", 1) = 1
                1 pread64(7</dev/sda1>, "x", 1, 512) = 1
                1 pread64(8</d/caf\\303\\251, (\\76\\"->, "x", 1, 0) = 1
                """))
        .containsExactly("READ 512 1 file=/dev/sda1", "READ 0 1 café, (>\"-");
  }

  @Test
  void wholeStackIsTheSignatureAndItsLabelSkipsTheCLibrary() throws IOException {
    String read =
        """
        1 read(3</d/a>, "x", 1) = 1
         > /lib/libc.so.6(read+0xd) [0xf82ad]
         > /bin/db(fetch+0x1d) [0x2f4d]
         > /bin/db() [%s]
        """;
    List<String> pcs =
        requests(OPEN + read.formatted("0x10") + read.formatted("0x20") + read.formatted("0x10"))
            .stream()
            .map(request -> request.substring(request.indexOf("pc=")))
            .toList();

    assertThat(pcs).allMatch(pc -> pc.startsWith("pc=db(fetch+0x1d) [0x2f4d] #"));
    assertThat(pcs.get(0)).isEqualTo(pcs.get(2)).isNotEqualTo(pcs.get(1));
  }

  @ParameterizedTest
  @CsvSource({
    "'', -",
    "'12    1700000000.250000 ', 1700000000250000",
    "'[pid    12] 01:00:01.5 ', 3601500000",
    "'12<cat> 00:00:02 [  0] [00007f12ab] ', 2000000",
    "'12      0.000031 ', -"
  })
  void readsEveryFormOfPrefix(String prefix, String time) throws IOException {
    ReadResult read =
        ReadResult.text(prefix + "pread64(3</d/a>, \"x\", 1, 9) = 1\n", "format: strace");

    assertThat(read.requests())
        .singleElement()
        .asString()
        .endsWith(" " + time + " READ 9 1 file=/d/a");
  }

  @Test
  void readsACaptureOfStandardError() throws IOException {
    assertThat(
            requests(
                """
                openat(AT_FDCWD</d>, "a", O_RDONLY) = 3</d/a>
                read(3</d/a>, "x", 1) = 1
                clone(child_stack=NULL, flags=SIGCHLDstrace: Process 8 attached
                , child_tidptr=0x7f) = 8
                [pid     8] read(3</d/a>, "x", 1) = 1
                [pid     7] read(3</d/a>, "x", 1) = 1
                [pid     8] +++ exited with 0 +++
                read(3</d/a>, "x", 1) = 1
                """))
        .containsExactly("READ 0 1 a", "READ 1 1 a", "READ 2 1 a", "READ 3 1 a");
  }

  @Test
  void saysWhatTheCaptureLacks() throws IOException {
    assertThat(ReadResult.text("1 read(3</d/a>, \"x\", 1) = 1\n").messages())
        .anyMatch(message -> message.contains("strace -k"))
        .anyMatch(message -> message.contains("opened outside the capture"));
  }

  @Test
  void namesTheLineOfACallThatIsCutShort() {
    assertThatThrownBy(() -> ReadResult.text(OPEN + "1 read(3</d/a>, \"x\n", "format: strace"))
        .hasMessageContaining("2")
        .hasMessageContaining("ends before its result");
  }
}
