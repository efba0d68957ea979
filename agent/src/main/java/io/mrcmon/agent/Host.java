package io.mrcmon.agent;

import io.mrcmon.agent.cache.CacheFinder;
import io.mrcmon.agent.cache.InstalledPrograms;
import io.mrcmon.agent.device.BlockDevice;
import io.mrcmon.agent.device.BlockDevices;
import io.mrcmon.agent.device.KernelFiles;
import io.mrcmon.formats.config.AgentKeys;
import io.mrcmon.formats.config.Configuration;
import java.io.IOException;
import java.nio.file.Path;

/** The machine that the agent runs on. */
public record Host(Path root, String name, BlockDevices devices, CacheFinder caches) {

  public static Host of(Configuration config) throws IOException {
    Path root = config.get(AgentKeys.HOST_ROOT);
    String name =
        config
            .find(AgentKeys.HOST_NAME)
            .or(() -> KernelFiles.find(root.resolve("proc/sys/kernel/hostname")))
            .orElseThrow(
                () ->
                    new IOException(
                        root + " is not a Linux host's root, or --host-name is needed"));
    BlockDevices devices = new BlockDevices(root);
    return new Host(root, name, devices, new CacheFinder(devices, new InstalledPrograms(root)));
  }

  /** The name under which a device's requests are sent. */
  public String volumeOf(BlockDevice device) {
    return name + ":" + device.name();
  }
}
