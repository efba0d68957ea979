package io.mrcmon.core.curves;

/** What a curve is the curve of. */
public enum CurveKind {
  /** A textbook policy, at the volume's block size. */
  POLICY,
  /** A textbook policy at a further block size, so that its references are not the volume's. */
  OTHER_BLOCK_SIZE,
  /** A cache that is partitioned by access pattern. */
  PATTERN_POLICY,
  /** A lease cache, over its average size. */
  LEASE_BOUND,
  /** The counter stack's estimate of LRU. */
  COUNTER_STACK,
  /** dm-cache, bcache or Open CAS. Its references are reads, as that cache counts them. */
  REAL_CACHE,

  /** A curve in a message that this release does not know. */
  UNKNOWN
}
