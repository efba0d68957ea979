package io.mrcmon.core.models.lease;

import io.mrcmon.core.requests.References;

/** Which references share a lease. */
public enum Grouping {
  /** Those of one program counter; without one, as {@link #FILE}. */
  PC,
  /** Those to one file; without one, as {@link #REGION}. */
  FILE,
  /** Those to one range of addresses. */
  REGION,
  /** Those to one block, as in the paper. Too many for a stream. */
  BLOCK;

  /** The grouping that reference {@code i} has the fields for. */
  Grouping availableAt(References references, int i) {
    if (this == REGION || this == BLOCK) {
      return this;
    }
    if (!references.hasContexts) {
      return REGION;
    }
    if (this == PC && references.pcs[i] != 0) {
      return PC;
    }
    return references.files[i] != 0 ? FILE : REGION;
  }

  /** Changes a region's key so that it cannot equal a program counter or a file id. */
  long distinguish(long key) {
    return this == REGION ? ~key : key;
  }

  /** The group of reference {@code i}, for which this grouping must be available. */
  long keyAt(References references, int i, int regionShift) {
    return switch (this) {
      case PC -> references.pcs[i];
      case FILE -> references.files[i];
      case REGION -> references.blocks[i] >>> regionShift;
      case BLOCK -> references.blocks[i];
    };
  }
}
