package io.mrcmon.core.models.lease;

import io.mrcmon.core.requests.Labels;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** References of a stream that share a lease, and what is known of their reuse. */
final class LeaseGroup {
  final Grouping kind;

  /** The text behind a program counter or a file; empty if there is none. */
  final String label;

  final WaitHistogram waits = new WaitHistogram();
  long key;
  LeaseReport.Lease lease;

  /** Recent references, as estimated from the sample. */
  double references;

  /** The group that took this one over. */
  private @Nullable LeaseGroup heir;

  LeaseGroup(Grouping kind, long key, String label, LeaseReport.Lease lease) {
    this.kind = kind;
    this.key = key;
    this.label = label;
    this.lease = lease;
  }

  /** This group, or the one that has since taken it over. */
  LeaseGroup current() {
    return heir == null ? this : heir.current();
  }

  void mergeInto(LeaseGroup other) {
    other.waits.addAll(waits);
    other.references += references;
    heir = other;
  }

  LeaseReport.Group describe(double share, int regionShift, int blockSize) {
    if (kind != Grouping.REGION) {
      return new LeaseReport.Group(kind, Labels.name(label, key), null, null, share, lease);
    }
    long firstBlock = key << regionShift;
    long blocks = 1L << regionShift;
    String name = Labels.ofRange(firstBlock, blocks, blockSize);
    boolean addressable = Labels.hasAddresses(firstBlock, blocks, blockSize);
    Long from = addressable ? firstBlock * blockSize : null;
    Long to = addressable ? (firstBlock + blocks) * blockSize : null;
    return new LeaseReport.Group(kind, name, from, to, share, lease);
  }

  void save(StateWriter out) {
    out.writeString(kind.name());
    out.writeLong(key);
    out.writeString(label);
    out.writeLong(lease.references());
    out.writeLong(lease.longReferences());
    out.writeDouble(lease.longShare());
    out.writeDouble(references);
    waits.save(out);
  }

  static LeaseGroup restore(StateReader in) {
    LeaseGroup group =
        new LeaseGroup(
            Grouping.valueOf(in.readString()),
            in.readLong(),
            in.readString(),
            new LeaseReport.Lease(in.readLong(), in.readLong(), in.readDouble()));
    group.references = in.readDouble();
    group.waits.restore(in);
    return group;
  }
}
