package io.mrcmon.agent.device;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A disk, a partition or a virtual device.
 *
 * @param folder its folder in sysfs
 * @param stableName a name that survives a reboot; null if nothing about the device gives one
 */
public record BlockDevice(
    Path folder, int major, int minor, long sizeBytes, Extent extent, @Nullable String stableName) {

  /** As in {@code sda1} or {@code dm-3}. It may differ after a reboot. */
  public String kernelName() {
    return folder.getFileName().toString();
  }

  /** The stable name, or else the kernel's. */
  public String name() {
    return stableName == null ? kernelName() : stableName;
  }

  /** What a person would pass to {@code --device}. */
  public String path() {
    return KernelFiles.find(folder.resolve("dm/name"))
        .map(name -> "/dev/mapper/" + name)
        .orElse("/dev/" + kernelName().replace('!', '/'));
  }
}
