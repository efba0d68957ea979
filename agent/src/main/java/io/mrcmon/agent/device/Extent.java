package io.mrcmon.agent.device;

/**
 * Where a device's requests appear in the kernel's trace. Those of a partition appear as its
 * disk's, at the disk's sectors.
 *
 * @param disk the disk's number as the kernel packs it, with the minor in the low 20 bits
 * @param endSector the first sector past the device
 */
public record Extent(long disk, long firstSector, long endSector) {
  public static final int SECTOR_BYTES = 512;

  /** No device has the number 0, so this matches no request. */
  public static final Extent NOWHERE = new Extent(0, 0, 0);

  /** A whole disk, which may grow while it is traced. */
  public static Extent ofDisk(long disk) {
    return new Extent(disk, 0, Long.MAX_VALUE);
  }
}
