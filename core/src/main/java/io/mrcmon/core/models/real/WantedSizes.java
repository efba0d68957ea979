package io.mrcmon.core.models.real;

import java.util.List;
import java.util.stream.Stream;

/**
 * The sizes at which real caches are modelled.
 *
 * @param gridFromBytes the smallest size of the grid that is wanted
 */
record WantedSizes(List<Long> chosenBytes, long gridFromBytes) {
  private static final long NO_GRID = Long.MAX_VALUE;

  /** The chosen sizes alone, or the grid from a size if none is chosen. */
  static WantedSizes chosenOrGrid(List<Long> chosenBytes, long gridFromBytes) {
    return new WantedSizes(chosenBytes, chosenBytes.isEmpty() ? gridFromBytes : NO_GRID);
  }

  static WantedSizes only(long sizeBytes) {
    return new WantedSizes(List.of(sizeBytes), NO_GRID);
  }

  WantedSizes and(long sizeBytes) {
    return new WantedSizes(
        Stream.concat(chosenBytes.stream(), Stream.of(sizeBytes)).toList(), gridFromBytes);
  }

  boolean hasGrid() {
    return gridFromBytes != NO_GRID;
  }
}
