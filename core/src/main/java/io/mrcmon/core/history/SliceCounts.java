package io.mrcmon.core.history;

/** The references in {@code [fromMicros, toMicros)}, and the distinct blocks among them. */
public record SliceCounts(long fromMicros, long toMicros, long references, long uniqueBlocks) {}
