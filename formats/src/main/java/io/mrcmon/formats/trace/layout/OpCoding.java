package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.OpNames;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a table's op column says what a request does. */
enum OpCoding {
  /** Words, their initials, or Linux's RWBS flags. */
  WORDS,
  /** The same, or nothing for a request whose direction was not captured. */
  WORDS_OR_BLANK,
  ZERO_READS,
  ONE_READS,
  /** fio's 0 for a read, 1 for a write and 2 for a trim. */
  FIO,
  /** SCSI operation codes, in hexadecimal. */
  SCSI;

  /** The words of key-value and object stores and of other tools, in the order of {@link Op}. */
  private static final List<List<String>> SYNONYMS =
      List.of(
          List.of(
              "read",
              "rd",
              "diskread",
              "get",
              "gets",
              "get_lease",
              "fetch",
              "load",
              "lookup",
              "getchunkdata"),
          List.of(
              "write",
              "wr",
              "diskwrite",
              "set",
              "set_lease",
              "put",
              "store",
              "add",
              "replace",
              "cas",
              "append",
              "prepend",
              "incr",
              "decr",
              "insert",
              "update",
              "putchunk"),
          List.of("delete", "del", "remove", "erase", "deallocate"),
          List.of("diskflush", "fsync", "fdatasync"));

  /** The operation, or null for a command that moves no blocks. */
  @Nullable Op read(Fields fields, int field) {
    if (fields.isEmpty(field)) {
      if (this == WORDS_OR_BLANK) {
        return null;
      }
      throw BadInputException.missing("op");
    }
    return switch (this) {
      case WORDS, WORDS_OR_BLANK -> word(fields, field);
      case ZERO_READS -> isSet(fields, field) ? Op.WRITE : Op.READ;
      case ONE_READS -> isSet(fields, field) ? Op.READ : Op.WRITE;
      case FIO -> fields.is(field, "2") ? Op.DISCARD : isSet(fields, field) ? Op.WRITE : Op.READ;
      case SCSI -> scsi(fields, field);
    };
  }

  /** The READ, WRITE and SYNCHRONIZE CACHE commands of every length; null for any other. */
  static @Nullable Op ofScsi(int code) {
    return switch (code) {
      case 0x08, 0x28, 0xA8, 0x88 -> Op.READ;
      case 0x0A, 0x2A, 0xAA, 0x8A, 0x2E, 0xAE, 0x8E -> Op.WRITE;
      case 0x35, 0x91 -> Op.FLUSH;
      default -> null;
    };
  }

  /** Whether the field is an op as {@link #WORDS} writes it. */
  static boolean isWord(Fields fields, int field) {
    return OpNames.findOp(fields.bytes(), fields.start(field), fields.end(field)) != null
        || Rwbs.isFlags(fields, field)
        || synonym(fields, field) != null;
  }

  /** For the user: how a read is told, if that is not plain. */
  String legend() {
    return switch (this) {
      case WORDS, WORDS_OR_BLANK -> "";
      case ZERO_READS, FIO -> ", 0 for a read";
      case ONE_READS -> ", 1 for a read";
      case SCSI -> ", a SCSI code";
    };
  }

  private static @Nullable Op word(Fields fields, int field) {
    Op op = OpNames.findOp(fields.bytes(), fields.start(field), fields.end(field));
    if (op != null) {
      return op;
    }
    if (Rwbs.isFlags(fields, field)) {
      return Rwbs.op(fields, field, true);
    }
    op = synonym(fields, field);
    if (op != null) {
      return op;
    }
    throw BadInputException.value(
        "op",
        fields.text(field),
        fields.startsWithDigit(field)
            ? "is a code, and traces differ on which means a read; say which with --read-code"
            : "is not read, write, discard or flush; name what means a read with --read-code");
  }

  /** A word may have a detail after it, as in READ(10) and getChunkData.Temp. */
  private static @Nullable Op synonym(Fields fields, int field) {
    int end = fields.start(field);
    while (end < fields.end(field) && fields.bytes()[end] >= 'A') {
      end++;
    }
    if (end < fields.end(field) && ".(16".indexOf(fields.bytes()[end]) < 0) {
      return null;
    }
    for (int op = 0; op < SYNONYMS.size(); op++) {
      List<String> words = SYNONYMS.get(op);
      for (int i = 0; i < words.size(); i++) {
        if (OpNames.equal(fields.bytes(), fields.start(field), end, words.get(i))) {
          return Op.ofCode(op);
        }
      }
    }
    return null;
  }

  private static boolean isSet(Fields fields, int field) {
    if (fields.is(field, "1") || fields.is(field, "true") || fields.is(field, "1.0")) {
      return true;
    }
    if (fields.is(field, "0") || fields.is(field, "false") || fields.is(field, "0.0")) {
      return false;
    }
    throw BadInputException.value("op", fields.text(field), "is not 0 or 1");
  }

  private static @Nullable Op scsi(Fields fields, int field) {
    int start = fields.start(field);
    int end = fields.end(field);
    boolean prefixed = end - start > 2 && (fields.bytes()[start + 1] | 0x20) == 'x';
    long code = Numbers.hex(fields.bytes(), prefixed ? start + 2 : start, end, -1);
    if (code < 0 || code > 0xFF) {
      throw BadInputException.value(
          "op", fields.text(field), "is not a SCSI code such as 28 or 2a");
    }
    return ofScsi((int) code);
  }
}
