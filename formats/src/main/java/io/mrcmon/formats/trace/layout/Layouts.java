package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.TraceFormat;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Every layout that can be read. */
public final class Layouts {
  /** If two layouts recognise a header, the earlier one wins, so the general CSV comes last. */
  public static final List<TraceFormat> ALL =
      List.of(
          PublishedTables.MSR,
          PublishedTables.ALIBABA,
          PublishedTables.TENCENT,
          PublishedTables.SYSTOR,
          PublishedTables.SPC,
          new FiuFormat(),
          PublishedTables.DISKSIM,
          PublishedTables.ARC,
          new IdsFormat(),
          PublishedTables.CLOUDPHYSICS,
          PublishedTables.VSCSISTATS,
          new BlkparseFormat(),
          new FtraceFormat(),
          new BiosnoopFormat(),
          new IosnoopFormat(),
          new XperfFormat(),
          new FioFormat(),
          PublishedTables.FIO_LOG,
          new BlktraceFormat(),
          new VscsiFormat(),
          new OracleGeneralFormat(),
          new BinaryIdsFormat(Integer.BYTES, ByteOrder.LITTLE_ENDIAN),
          new BinaryIdsFormat(Integer.BYTES, ByteOrder.BIG_ENDIAN),
          new BinaryIdsFormat(Long.BYTES, ByteOrder.LITTLE_ENDIAN),
          new BinaryIdsFormat(Long.BYTES, ByteOrder.BIG_ENDIAN),
          new StraceFormat(),
          new JsonLinesFormat(),
          new CsvFormat());

  private Layouts() {}

  public static List<String> names() {
    List<String> names = new ArrayList<>();
    for (TraceFormat format : ALL) {
      names.add(format.name());
    }
    return names;
  }

  /** The layout of this name, in any letter case and with or without its hyphen. */
  public static TraceFormat named(String name) {
    for (TraceFormat format : ALL) {
      if (format.name().replace("-", "").equalsIgnoreCase(name.replace("-", ""))) {
        return format;
      }
    }
    throw new IllegalArgumentException(
        "'" + name + "' is not one of " + String.join(", ", names()));
  }
}
