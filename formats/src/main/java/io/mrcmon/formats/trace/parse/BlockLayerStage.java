package io.mrcmon.formats.trace.parse;

/** The stages at which Linux traces one I/O, the best to count first. */
public enum BlockLayerStage {
  /** Queued: as the file system asked, before any merging. */
  Q,
  /** Dispatched to the driver. */
  D,
  /** Completed. */
  C
}
