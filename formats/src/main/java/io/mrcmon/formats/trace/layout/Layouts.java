package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.TraceFormat;
import java.util.ArrayList;
import java.util.List;

/** Every layout that can be read. */
public final class Layouts {
  /** If two layouts recognise a header, the earlier one wins, so the general CSV comes last. */
  public static final List<TraceFormat> ALL =
      List.of(
          new MsrFormat(),
          new AlibabaFormat(),
          new TencentFormat(),
          new SystorFormat(),
          new SpcFormat(),
          new FiuFormat(),
          new DisksimFormat(),
          new ArcFormat(),
          new IdsFormat(),
          new CloudPhysicsFormat(),
          new BlkparseFormat(),
          new FtraceFormat(),
          new BiosnoopFormat(),
          new FioFormat(),
          new BlktraceFormat(),
          new VscsiFormat(),
          new OracleGeneralFormat(),
          new U32leFormat(),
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
