package io.mrcmon.cli.agent;

import io.mrcmon.agent.Host;
import io.mrcmon.agent.cache.FoundCache;
import io.mrcmon.agent.device.BlockDevice;
import io.mrcmon.agent.device.KernelFiles;
import io.mrcmon.cli.output.Table;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.io.PrintStream;
import java.util.LinkedHashSet;
import java.util.Set;

/** {@code agent --list}. */
final class DeviceList {
  private DeviceList() {}

  static void print(Host host, PrintStream out, PrintStream err) throws IOException {
    Table table = new Table("device", "size", "volume", "cache", "cache size");
    Set<String> remarks = new LinkedHashSet<>();
    for (BlockDevice device : host.devices().all()) {
      String label = "-";
      String size = "-";
      try {
        FoundCache cache = host.caches().of(device).orElse(null);
        if (cache != null) {
          label = cache.label();
          size = Sizes.format(cache.sizeBytes());
          if (cache.caveat() != null) {
            remarks.add(device.path() + ": " + cache.caveat());
          }
        }
      } catch (IOException e) {
        label = "?";
        size = "?";
        remarks.add(
            "a cache shown as ? cannot be read, which takes root: " + KernelFiles.explain(e));
      }
      table.add(
          Printable.text(device.path()),
          Sizes.format(device.sizeBytes()),
          Printable.text(host.volumeOf(device)),
          label,
          size);
    }
    table.print(out);
    out.flush();
    remarks.forEach(remark -> err.println("mrcmon: " + Printable.text(remark)));
  }
}
