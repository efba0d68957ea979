package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.layout.TableColumn.Role;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.TimeScale;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the headers of a general CSV file mean: a name, and perhaps a unit after it. */
final class Headers {
  private static final Map<String, TableColumn> NAMES = new HashMap<>();

  /** Names that count only if no column has a plainer one for the role. */
  private static final Map<String, TableColumn> LIKELY_NAMES = new HashMap<>();

  /** Words that may come before a name without changing its meaning. */
  private static final List<String> QUALIFIERS =
      List.of("io", "op", "request", "req", "disk", "device", "start");

  /** Before a dot, these make a time a duration, or a size that of something else. */
  private static final List<String> OTHER_THINGS =
      List.of("resp", "lat", "serv", "wait", "elaps", "dur", "queue", "file", "cache");

  private static final Map<String, TimeScale> TIME_UNITS = new HashMap<>();
  private static final Map<String, Long> SIZE_UNITS = new HashMap<>();

  static {
    name(
        TableColumn.time("", null),
        "time timestamp ts datetime date clocktime arrivaltime issuetime");
    name(TableColumn.time("", TimeScale.S), "seconds");
    name(TableColumn.offset("", 1), "offset byteoffset address addr pos position");
    name(TableColumn.offset("", Numbers.SECTOR), "sector lba lbn startsector startlba slba");
    name(TableColumn.length("", 1), "length len size bytes nbytes iosize requestsize objsize");
    name(
        TableColumn.length("", Numbers.SECTOR),
        "sectors nsectors nrsector nrsectors numsectors sectorcount");
    name(
        TableColumn.of("", Role.ID),
        "id key block blockid blocknumber page pageid objid objectid chunkid");
    name(
        TableColumn.op("", OpCoding.WORDS),
        "op operation opcode optype type iotype rw rwbs direction readwrite");
    name(TableColumn.op("", OpCoding.ZERO_READS), "iswrite write");
    name(TableColumn.op("", OpCoding.ONE_READS), "isread read");
    name(
        TableColumn.volume(""),
        "volume volumeid volumename vol device deviceid devicename dev devname devno disk diskid diskname"
            + " disknum disknumber lun asu host hostname");
    name(TableColumn.of("", Role.PC), "pc");
    name(TableColumn.of("", Role.FILE), "file filename fileid path inode");
    unit(LIKELY_NAMES, TableColumn.time("", null), "optime starttime submittime eventtime");
    unit(LIKELY_NAMES, TableColumn.length("", 1), "datalength transfersize transferlength xferlen");
    unit(LIKELY_NAMES, TableColumn.offset("", Numbers.SECTOR), "sectornumber firstsector");
    unit(
        LIKELY_NAMES,
        TableColumn.op("", OpCoding.WORDS),
        "name cmd command commandtype kind action dir mode method access accesstype");
    unit(TIME_UNITS, TimeScale.S, "s sec secs seconds");
    unit(TIME_UNITS, TimeScale.MS, "ms msec millis milliseconds");
    unit(TIME_UNITS, TimeScale.US, "us usec micros microseconds");
    unit(TIME_UNITS, TimeScale.NS, "ns nsec nanos nanoseconds");
    unit(TIME_UNITS, TimeScale.FILETIME, "filetime");
    unit(SIZE_UNITS, 1L, "b byte bytes");
    unit(SIZE_UNITS, Numbers.SECTOR, "sector sectors");
    // Storage tools that print KB mean 1,024 bytes.
    unit(SIZE_UNITS, 1L << 10, "k kb kib");
    unit(SIZE_UNITS, 1L << 20, "mb mib");
  }

  private Headers() {}

  /** The column that a header names; an unused one if the header is not known. */
  static TableColumn column(String header) {
    return find(header, TableColumn.letters(header), NAMES);
  }

  /** What a header that is not known probably names, as {@code io.lba} and {@code req_size} do. */
  static TableColumn guess(String header) {
    int dot = Math.max(header.lastIndexOf('.'), header.lastIndexOf(':'));
    String owner = TableColumn.letters(header.substring(0, Math.max(0, dot)));
    String letters = TableColumn.letters(header.substring(dot + 1));
    TableColumn found = find(header, letters, NAMES);
    if (found.role() == Role.UNUSED && !letters.equals("name")) {
      found = find(header, letters, LIKELY_NAMES);
    }
    for (String qualifier : QUALIFIERS) {
      if (found.role() == Role.UNUSED && letters.startsWith(qualifier)) {
        found = qualified(header, qualifier, letters.substring(qualifier.length()));
      }
    }
    // The id of a process or a request is no block's.
    boolean other =
        letters.equals("id")
            || (found.role() != Role.FILE && OTHER_THINGS.stream().anyMatch(owner::contains));
    return other ? TableColumn.unused(header) : found;
  }

  private static TableColumn qualified(String header, String qualifier, String rest) {
    TableColumn found = find(header, rest, NAMES);
    found = found.role() == Role.UNUSED ? find(header, rest, LIKELY_NAMES) : found;
    boolean ofDevice = qualifier.startsWith("d");
    boolean fits =
        switch (found.role()) {
          case OFFSET -> true;
          case LENGTH, OP -> !ofDevice;
          // io_time is as often a latency.
          case TIME -> rest.startsWith("timestamp");
          default -> false;
        };
    return fits ? found : TableColumn.unused(header);
  }

  private static TableColumn find(String header, String letters, Map<String, TableColumn> names) {
    for (int end = Math.min(letters.length(), 16); end > 0; end--) {
      TableColumn known = names.get(letters.substring(0, end));
      if (known == null) {
        continue;
      }
      String unit = letters.substring(end);
      unit = unit.startsWith("in") ? unit.substring(2) : unit;
      Long unitBytes = SIZE_UNITS.get(unit);
      if (end == letters.length()) {
        return known.named(header);
      } else if (known.role() == Role.TIME
          && (TIME_UNITS.containsKey(unit) || unit.equals("utc"))) {
        return TableColumn.time(header, TIME_UNITS.get(unit));
      } else if (unitBytes != null
          && (known.role() == Role.OFFSET || known.role() == Role.LENGTH)) {
        return new TableColumn(header, known.role(), unitBytes, null, known.coding());
      }
    }
    return TableColumn.unused(header);
  }

  /** Whether a header says that it is in bytes, rather than leaving that to be assumed. */
  static boolean statesBytes(String header) {
    String letters = TableColumn.letters(header);
    return letters.contains("byte") || letters.endsWith("b");
  }

  private static void name(TableColumn column, String names) {
    unit(NAMES, column, names);
  }

  private static <T> void unit(Map<String, T> table, T meaning, String words) {
    for (String word : words.split(" ", -1)) {
      table.put(word, meaning);
    }
  }
}
