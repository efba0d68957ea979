package io.mrcmon.agent.device;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Names disks by what they carry with them, since the kernel's names follow the order of boot. */
final class StableNames {
  /** In a disk's folder, from the most telling. */
  private static final List<String> HARDWARE_IDS =
      List.of("wwid", "device/wwid", "serial", "device/serial");

  /** Leaves room for the host in a volume's name. */
  private static final int MAX_CHARS = 160;

  private StableNames() {}

  static Optional<String> ofDisk(Path root, Path disk) throws IOException {
    String kernelName = disk.getFileName().toString();
    Optional<String> name;
    if (kernelName.startsWith("dm-")) {
      name = KernelFiles.find(disk.resolve("dm/name"));
    } else if (kernelName.startsWith("bcache")) {
      name = KernelFiles.find(disk.resolve("bcache/backing_dev_uuid")).map(id -> "bcache-" + id);
    } else if (kernelName.startsWith("md")) {
      name = KernelFiles.find(disk.resolve("md/uuid")).map(id -> "md-" + id);
    } else if (kernelName.matches("cas\\d+-\\d+|drbd\\d+")) {
      // These numbers are chosen in the configuration.
      name = Optional.of(kernelName);
    } else {
      name =
          HARDWARE_IDS.stream()
              .flatMap(id -> KernelFiles.find(disk.resolve(id)).stream())
              .findFirst();
    }
    return (name.isPresent() ? name : slot(root, kernelName)).map(StableNames::plain);
  }

  /** Where the disk is plugged in, as udev names it. */
  private static Optional<String> slot(Path root, String kernelName) throws IOException {
    for (Path link : KernelFiles.list(root.resolve("dev/disk/by-path"), ".*")) {
      if (Files.isSymbolicLink(link) && Files.readSymbolicLink(link).endsWith(kernelName)) {
        return Optional.of(link.getFileName().toString());
      }
    }
    return Optional.empty();
  }

  /** Serial numbers come padded with spaces or escaped zeros, and differ at their end. */
  private static String plain(String id) {
    String name = id.replace("\\0", "").strip().replaceAll("[^A-Za-z0-9._+-]+", "_");
    return name.substring(Math.max(0, name.length() - MAX_CHARS));
  }
}
