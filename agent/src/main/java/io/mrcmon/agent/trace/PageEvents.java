package io.mrcmon.agent.trace;

import io.mrcmon.core.requests.Op;

/** The requests of one page, as columns, with the position of the next to be taken. */
final class PageEvents {
  final long[] nanos;
  final long[] disks;
  final Op[] ops;
  final long[] sectors;
  final long[] sectorCounts;
  int next;
  int size;

  PageEvents(int capacity) {
    nanos = new long[capacity];
    disks = new long[capacity];
    ops = new Op[capacity];
    sectors = new long[capacity];
    sectorCounts = new long[capacity];
  }

  void add(long timeNanos, long disk, Op op, long sector, long sectorCount) {
    nanos[size] = timeNanos;
    disks[size] = disk;
    ops[size] = op;
    sectors[size] = sector;
    sectorCounts[size++] = sectorCount;
  }

  void clear() {
    next = 0;
    size = 0;
  }
}
