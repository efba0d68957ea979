package io.mrcmon.core.models.real.miniature;

/**
 * What a cache does with a volume's requests, over some period.
 *
 * @param references the reads, as the cache's own counters count them
 * @param reads the read requests
 * @param slowReads the part of those that the slow device serves
 * @param slow all the slow device's work, with writes and copies
 */
public record Outcome(
    double references,
    double misses,
    Work reads,
    Work slowReads,
    Work slow,
    double slowWriteBytes,
    double fastWriteBytes) {
  /**
   * Requests to a device.
   *
   * @param scattered those of the requests that continue no other
   */
  public record Work(double requests, double scattered, double bytes) {
    static final Work NONE = new Work(0, 0, 0);

    Work plus(boolean sequential, double moreRequests, double moreSectors) {
      return new Work(
          requests + moreRequests,
          scattered + (sequential ? 0 : moreRequests),
          bytes + moreSectors * DeviceRequest.SECTOR_BYTES);
    }

    public Work minus(Work part) {
      return new Work(requests - part.requests, scattered - part.scattered, bytes - part.bytes);
    }
  }

  /** 1 when there are no reads. */
  public double missRatio() {
    return references == 0 ? 1 : misses / references;
  }

  public double slowReadBytes() {
    return slow.bytes() - slowWriteBytes;
  }
}
