package io.mrcmon.formats.trace.parse;

/**
 * The stages at which Linux traces one I/O. Only one is counted, and earlier ones are preferred.
 */
public enum BlockLayerStage {
  /** Queued: as the file system asked, before any merging. */
  Q,
  /** Dispatched to the driver. */
  D,
  /** Completed. */
  C
}
