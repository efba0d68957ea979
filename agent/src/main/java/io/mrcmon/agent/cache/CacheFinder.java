package io.mrcmon.agent.cache;

import io.mrcmon.agent.device.BlockDevice;
import io.mrcmon.agent.device.BlockDevices;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;

/** Finds the cache that a device's requests enter. */
public final class CacheFinder {
  private final BlockDevices devices;
  private final Programs programs;

  public CacheFinder(BlockDevices devices, Programs programs) {
    this.devices = devices;
    this.programs = programs;
  }

  /** Empty if the device is not itself a cached device. Fails if that cannot be told. */
  public Optional<FoundCache> of(BlockDevice device) throws IOException {
    String name = device.kernelName();
    Matcher cas = OpenCasStatistics.DEVICE.matcher(name);
    if (cas.matches()) {
      return Optional.of(OpenCasStatistics.read(cas.group(1), cas.group(2), programs));
    }
    if (name.matches("bcache\\d+")) {
      return BcacheFiles.read(device);
    }
    return name.startsWith("dm-") ? DmCacheStatus.read(device, programs) : Optional.empty();
  }

  /** For a device with no cache of its own: the cached device that was probably meant. */
  public Optional<String> betterDevice(BlockDevice device) throws IOException {
    for (BlockDevice upper : devices.above(device)) {
      if (of(upper).isPresent()) {
        return Optional.of(
            "it lies beneath the cache of %s, and sees only what that cache passes on"
                .formatted(upper.path()));
      }
    }
    for (BlockDevice lower : devices.beneath(device)) {
      if (of(lower).isPresent()) {
        return Optional.of(
            "it lies on %s, which has a cache; capture that device to size the cache"
                .formatted(lower.path()));
      }
    }
    return Optional.empty();
  }
}
