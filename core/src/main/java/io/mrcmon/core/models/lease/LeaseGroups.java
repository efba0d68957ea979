package io.mrcmon.core.models.lease;

import io.mrcmon.core.requests.Labels;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.BlockTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A bounded set of groups. References without a group share the default one, and every 32nd of them
 * creates its own group, so the busiest groups soon exist.
 */
final class LeaseGroups {
  private static final int REGION_BITS = 6;
  private static final int MAX_GROUPS = 1 << REGION_BITS;
  private static final int FOUNDING_PERIOD = 32;

  /**
   * The first group is created only after this many references, so a nearly idle volume has none.
   */
  private static final int FIRST_FOUNDING = 256;

  /** When all places are taken, groups with less of the references than this give theirs up. */
  private static final double MIN_SHARE = 1.0 / (4 * MAX_GROUPS);

  private final Grouping grouping;

  /** The default group, then the others. */
  private final List<LeaseGroup> groups = new ArrayList<>();

  private BlockTable index = new BlockTable(1, MAX_GROUPS);
  private int regionShift = 6;
  private long addressBits;
  private int ungrouped = FOUNDING_PERIOD - FIRST_FOUNDING;

  LeaseGroups(Grouping grouping) {
    this.grouping = grouping;
    groups.add(new LeaseGroup(grouping, 0, "", LeaseReport.Lease.of(0)));
  }

  List<LeaseGroup> all() {
    return groups;
  }

  LeaseGroup fallback() {
    return groups.get(0);
  }

  /**
   * The group of reference {@code i}.
   *
   * @param mayRegroup whether regions may widen now. They must not while published leases name
   *     them.
   */
  LeaseGroup of(References references, int i, boolean mayRegroup) {
    // Block numbers within a file are not disk addresses, so such references are grouped by file.
    Grouping kind =
        (grouping == Grouping.REGION ? Grouping.FILE : grouping).availableAt(references, i);
    if (kind == Grouping.REGION) {
      addressBits |= references.blocks[i];
      if (mayRegroup) {
        widenRegions();
      }
    }
    long key = kind.keyAt(references, i, regionShift);
    int place = index.find(kind.distinguish(key));
    if (place != BlockTable.ABSENT) {
      return groups.get(place);
    }
    if (groups.size() > MAX_GROUPS || ++ungrouped < FOUNDING_PERIOD) {
      return fallback();
    }
    ungrouped = 0;
    String label = kind == Grouping.REGION ? "" : Labels.of(references, key);
    LeaseGroup founded = new LeaseGroup(kind, key, label, fallback().lease);
    admit(founded);
    return founded;
  }

  /** Fits the regions to the addresses seen, and makes room for new groups. */
  void regroup() {
    widenRegions();
    if (groups.size() > MAX_GROUPS) {
      double least = MIN_SHARE * references();
      for (LeaseGroup group : takeAll()) {
        if (group.references < least) {
          group.mergeInto(fallback());
        } else {
          admit(group);
        }
      }
    }
  }

  double references() {
    double sum = 0;
    for (LeaseGroup group : groups) {
      sum += group.references;
    }
    return sum;
  }

  List<LeaseReport.Group> describe(int blockSize) {
    double total = references();
    return groups.stream()
        .skip(1)
        .sorted(Comparator.comparingDouble(group -> -group.references))
        .map(group -> group.describe(group.references / total, regionShift, blockSize))
        .toList();
  }

  /** The group's index in {@link #all}. */
  int placeOf(LeaseGroup group) {
    LeaseGroup current = group.current();
    return current.equals(fallback()) ? 0 : index.find(current.kind.distinguish(current.key));
  }

  void save(StateWriter out) {
    out.writeInt(regionShift);
    out.writeLong(addressBits);
    out.writeInt(ungrouped);
    out.writeInt(groups.size());
    groups.forEach(group -> group.save(out));
  }

  void restore(StateReader in) {
    regionShift = in.readInt();
    addressBits = in.readLong();
    ungrouped = in.readInt();
    int count = in.readCount();
    groups.set(0, LeaseGroup.restore(in));
    for (int i = 1; i < count; i++) {
      admit(LeaseGroup.restore(in));
    }
  }

  /** Doubles the size of a region until there are places for all of them. */
  private void widenRegions() {
    int steps = Long.SIZE - Long.numberOfLeadingZeros(addressBits) - REGION_BITS - regionShift;
    if (steps > 0) {
      regionShift += steps;
      for (LeaseGroup group : takeAll()) {
        group.key >>>= group.kind == Grouping.REGION ? steps : 0;
        admit(group);
      }
    }
  }

  private List<LeaseGroup> takeAll() {
    List<LeaseGroup> taken = List.copyOf(groups.subList(1, groups.size()));
    groups.subList(1, groups.size()).clear();
    index = new BlockTable(1, MAX_GROUPS);
    return taken;
  }

  private void admit(LeaseGroup group) {
    long key = group.kind.distinguish(group.key);
    int place = index.find(key);
    if (place == BlockTable.ABSENT) {
      index.add(key);
      groups.add(group);
    } else {
      group.mergeInto(groups.get(place));
    }
  }
}
