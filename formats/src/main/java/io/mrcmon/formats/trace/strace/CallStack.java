package io.mrcmon.formats.trace.strace;

import io.mrcmon.core.support.hash.Hashes;
import io.mrcmon.formats.trace.parse.Line;
import java.util.HexFormat;
import java.util.List;

/**
 * The frames that -k prints, as in {@code > /usr/bin/cat(main+0x1d) [0x2f4d]}, reduced to one
 * signature. The addresses lie within each program's file, so they are the same in every run.
 */
final class CallStack {
  /** A label names the first frame outside these wrappers. */
  private static final List<String> RUNTIME = List.of("libc.", "libc-", "libpthread", "libstdc++");

  private long signature;
  private String site = "";
  private boolean siteInRuntime = true;

  void addFrame(Line line) {
    // A line without a path is an error from the unwinder. It is skipped, since its address changes
    // between runs.
    if (!line.startsWith("> /")) {
      return;
    }
    long frame = Hashes.ofUtf8(line.bytes(), line.start(), line.end() - line.start());
    signature = Hashes.ofBlock(frame, signature) | 1;
    if (siteInRuntime) {
      String text = line.text();
      int symbol = text.indexOf('(');
      String named = text.substring(text.lastIndexOf('/', symbol < 0 ? text.length() : symbol) + 1);
      siteInRuntime = RUNTIME.stream().anyMatch(named::startsWith);
      site = siteInRuntime && !site.isEmpty() ? site : named;
    }
  }

  /** 0 while there is no frame. */
  long signature() {
    return signature;
  }

  /** The call site, and a few digits of the signature to tell apart the stacks that lead to it. */
  String label() {
    String place = site.replace("(+0x0)", "").replace("()", "");
    return place + " #" + HexFormat.of().toHexDigits((short) (signature >>> 48));
  }

  void clear() {
    signature = 0;
    site = "";
    siteInRuntime = true;
  }
}
