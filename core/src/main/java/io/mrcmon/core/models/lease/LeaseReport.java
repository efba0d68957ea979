package io.mrcmon.core.models.lease;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The leases that a volume's cache should grant next, and how the earlier ones did. A lease counts
 * the volume's references; 0 means that the block is not cached.
 *
 * @param targetSizeBytes the average size that the leases aim at
 * @param targetAssumed whether the real cache size is unknown, so that the target is a quarter of
 *     the footprint
 * @param sampleRate the share of the blocks that are followed
 * @param predicted what these leases would have done over recent epochs; null until some are
 *     learned
 * @param achieved what the leases of the message before did in this epoch; null if it had none
 * @param lifetime the same over every epoch that had leases
 * @param defaultLease for a reference that is in none of the groups
 * @param groups by falling share of the references
 */
public record LeaseReport(
    long targetSizeBytes,
    boolean targetAssumed,
    double sampleRate,
    @Nullable Outcome predicted,
    @Nullable Outcome achieved,
    @Nullable Outcome lifetime,
    Lease defaultLease,
    List<Group> groups) {

  /** What a lease cache did over some references. */
  public record Outcome(long references, double missRatio, long averageSizeBytes) {}

  /**
   * How long to keep a block. Where the target has room for only a part of the next longer lease, a
   * share {@code longShare} of the blocks, chosen by any hash, get {@code longReferences} instead.
   */
  public record Lease(long references, long longReferences, double longShare) {
    static Lease of(long references) {
      return new Lease(references, references, 0);
    }

    /** The lease of the block that has this uniform hash. */
    public long forHash(long hash) {
      return (hash & 0xFFFF) < longShare * 0x10000 ? longReferences : references;
    }
  }

  /**
   * References that share a lease.
   *
   * @param name the program counter, the file or the range of addresses
   * @param fromBytes a region's first address
   * @param toBytes the address after a region's last
   * @param share of recent references
   */
  public record Group(
      Grouping kind,
      String name,
      @Nullable Long fromBytes,
      @Nullable Long toBytes,
      double share,
      Lease lease) {}
}
