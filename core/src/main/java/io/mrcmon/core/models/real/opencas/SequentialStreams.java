package io.mrcmon.core.models.real.opencas;

import io.mrcmon.core.models.real.miniature.DeviceRequest;
import io.mrcmon.core.models.real.miniature.StreamTable;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/**
 * Open CAS's detection of sequential streams. A stream starts in its queue's table, and moves to
 * the volume's once it has proved itself.
 */
final class SequentialStreams {
  private static final int PROMOTION_REQUESTS = 8;

  private final StreamTable ofQueue = new StreamTable(64);
  private final StreamTable ofVolume = new StreamTable(128);

  /**
   * Follows a request, and returns whether it continues a stream to the threshold or beyond.
   *
   * @param cutoffOn while it is off, the volume's table is not searched, so that a stream which has
   *     moved there starts again
   */
  boolean follow(DeviceRequest request, long thresholdSectors, boolean cutoffOn) {
    long direction = request.isWrite() ? 1 : 0;
    long start = 2 * request.sector + direction;
    long end = start + 2 * request.sectors;
    int young = ofQueue.longest(start);
    int proven = young == StreamTable.NONE && cutoffOn ? ofVolume.longest(start) : StreamTable.NONE;
    if (proven != StreamTable.NONE) {
      long sectors = ofVolume.sectors(proven) + request.sectors;
      ofVolume.put(proven, end, sectors, 0);
      return sectors >= thresholdSectors;
    }
    boolean continues = young != StreamTable.NONE;
    long sectors = request.sectors + (continues ? ofQueue.sectors(young) : 0);
    long requests = 1 + (continues ? ofQueue.mark(young) : 0);
    if (sectors < thresholdSectors && requests < PROMOTION_REQUESTS) {
      ofQueue.put(young, end, sectors, requests);
    } else {
      if (continues) {
        ofQueue.remove(young);
      }
      ofVolume.put(StreamTable.NONE, end, sectors, 0);
    }
    return continues && sectors >= thresholdSectors;
  }

  void save(StateWriter out) {
    ofQueue.save(out);
    ofVolume.save(out);
  }

  void restore(StateReader in) {
    ofQueue.restore(in);
    ofVolume.restore(in);
  }
}
