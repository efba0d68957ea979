package io.mrcmon.formats.trace.strace;

import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.RejectReason;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A finished system call, as in {@code read(3</etc/hosts>, "..."..., 4096) = 174}.
 *
 * @param returned the text after the equals sign
 */
record Call(String name, List<String> arguments, String returned) {

  /** Whether the text starts with a name and an opening parenthesis. */
  static boolean startsIn(String text) {
    int at = 0;
    while (at < text.length() && isNamePart(text.charAt(at))) {
      at++;
    }
    return at > 0 && text.startsWith("(", at);
  }

  static Call parse(String text) {
    int open = text.indexOf('(');
    List<String> arguments = new ArrayList<>();
    int start = open + 1;
    int depth = 0;
    for (int at = start; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '"') {
        at = endOfString(text, at);
      } else if (c == '<' && startsDescription(text, at)) {
        at = endOfDescription(text, at);
      } else if (depth == 0 && (c == ',' || c == ')')) {
        arguments.add(text.substring(start, at).strip());
        start = at + 1;
        if (c == ')') {
          return new Call(text.substring(0, open), arguments, returned(text.substring(start)));
        }
      } else {
        depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
      }
    }
    throw cutShort();
  }

  String argument(int index) {
    if (index >= arguments.size()) {
      throw BadInputException.missing("argument " + (index + 1) + " of " + name);
    }
    return arguments.get(index);
  }

  /** The count, descriptor or process that the call returned; -1 if it failed or never returned. */
  long result() {
    boolean failed = returned.startsWith("?") || returned.startsWith("-");
    return failed ? -1 : number("the result of " + name, returned);
  }

  /** The number that starts a text such as {@code 3</tmp/a>} or {@code [4096] => [8192]}. */
  static long number(String what, String text) {
    int start = text.startsWith("[") ? 1 : 0;
    int end = start;
    while (end < text.length() && " <]".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    try {
      return Long.decode(text.substring(start, end));
    } catch (NumberFormatException e) {
      throw BadInputException.value(what, text, "is not a whole number");
    }
  }

  /** What -y prints after a descriptor, with its escapes undone; null if it printed nothing. */
  static @Nullable String pathIn(String descriptor) {
    int at = 0;
    while (at < descriptor.length() && Character.isDigit(descriptor.charAt(at))) {
      at++;
    }
    if (!descriptor.startsWith("<", at)) {
      return null;
    }
    int end = at + 1;
    while (end < descriptor.length() && "<>".indexOf(descriptor.charAt(end)) < 0) {
      end++;
    }
    String path = descriptor.substring(at + 1, end);
    int deleted = path.endsWith(" (deleted)") ? path.lastIndexOf(' ') : path.length();
    return unescape(path.substring(0, deleted));
  }

  private static String unescape(String text) {
    if (text.indexOf('\\') < 0) {
      return text;
    }
    byte[] in = text.getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int at = 0; at < in.length; ) {
      if (in[at] != '\\' || at + 1 == in.length) {
        out.write(in[at++]);
        continue;
      }
      int radix = in[++at] == 'x' ? 16 : 8;
      int first = radix == 16 ? ++at : at;
      int value = 0;
      int limit = Math.min(in.length, first + (radix == 16 ? 2 : 3));
      while (at < limit && Character.digit(in[at], radix) >= 0) {
        value = value * radix + Character.digit(in[at++], radix);
      }
      if (at == first && at < in.length) {
        int control = "tnvfr".indexOf(in[at]);
        value = control >= 0 ? '\t' + control : in[at];
        at++;
      }
      out.write(value);
    }
    return out.toString(StandardCharsets.UTF_8);
  }

  private static boolean isNamePart(char c) {
    return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_' || c == '?';
  }

  /**
   * Whether this angle bracket opens what -y prints, rather than a shift such as {@code
   * 1<<CAP_CHOWN}.
   */
  private static boolean startsDescription(String text, int at) {
    return Character.isLetterOrDigit(text.charAt(at - 1)) && !text.startsWith("<<", at);
  }

  /** A path has its angle brackets escaped; a socket's {@code [a->b]} does not. */
  private static int endOfDescription(String text, int open) {
    boolean path = text.startsWith("/", open + 1);
    int at = open + 1;
    while (at < text.length()
        && (text.charAt(at) != '>' || (!path && text.charAt(at - 1) == '-'))) {
      at++;
    }
    return at;
  }

  private static int endOfString(String text, int open) {
    int at = open + 1;
    while (at < text.length() && text.charAt(at) != '"') {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    return at;
  }

  private static String returned(String afterArguments) {
    String rest = afterArguments.strip();
    if (!rest.startsWith("= ")) {
      throw cutShort();
    }
    return rest.substring(2);
  }

  private static BadInputException cutShort() {
    return new BadInputException(RejectReason.SYNTAX, "the system call ends before its result");
  }
}
