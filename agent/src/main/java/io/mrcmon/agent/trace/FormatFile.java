package io.mrcmon.agent.trace;

import io.mrcmon.agent.device.KernelFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of the files in which the kernel describes its trace records. */
record FormatFile(Path file, String text) {

  /** A little-endian field of a record. */
  record Field(int offset, int size) {
    int end() {
      return offset + size;
    }

    /** Its unsigned value in the record that starts at {@code at}. */
    long read(ByteBuffer page, int at) {
      return switch (size) {
        case Long.BYTES -> page.getLong(at + offset);
        case Integer.BYTES -> Integer.toUnsignedLong(page.getInt(at + offset));
        default -> page.getChar(at + offset);
      };
    }
  }

  static FormatFile read(Path file) throws IOException {
    return new FormatFile(file, KernelFiles.read(file));
  }

  /** From a line such as {@code field:char rwbs[8]; offset:28; size:8; signed:0;}. */
  Field field(String name) throws IOException {
    Matcher line =
        find(
            "field:[^;\\n]*\\b" + name + "(?:\\[\\w*])?;\\s*offset:(\\d{1,7});\\s*size:(\\d{1,7});",
            name);
    return new Field(Integer.parseInt(line.group(1)), Integer.parseInt(line.group(2)));
  }

  Field integerField(String name) throws IOException {
    Field field = field(name);
    if (!List.of(Short.BYTES, Integer.BYTES, Long.BYTES).contains(field.size())) {
      throw new IOException(file + ": " + name + " has " + field.size() + " bytes, not 2, 4 or 8");
    }
    return field;
  }

  /** The first number on the line that starts with this label. */
  int number(String label) throws IOException {
    return Integer.parseInt(find("(?m)^\\s*" + label + "\\b[^\\d\\n]*(\\d{1,7})", label).group(1));
  }

  private Matcher find(String pattern, String what) throws IOException {
    Matcher found = Pattern.compile(pattern).matcher(text);
    if (!found.find()) {
      throw new IOException(file + " does not describe " + what + "; this kernel is not supported");
    }
    return found;
  }
}
