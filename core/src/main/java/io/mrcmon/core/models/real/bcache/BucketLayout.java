package io.mrcmon.core.models.real.bcache;

import io.mrcmon.core.models.real.miniature.DeviceRequest;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.support.table.BlockTable;

/**
 * How a fast device's buckets are spent, scaled down to a miniature.
 *
 * @param buckets all of them, with those that hold no data
 * @param usable those that can hold data
 * @param batch how many are evicted at a time
 * @param tablesPerBucket the buckets that the table of priorities takes for each bucket of data. It
 *     is written anew after every batch.
 * @param scale the miniature's buckets for each real one
 */
record BucketLayout(
    int bucketSectors,
    double buckets,
    int usable,
    int batch,
    double tablesPerBucket,
    double scale) {
  /** A miniature with fewer buckets than this gets smaller ones. */
  private static final int LEAST_BUCKETS = 256;

  private static final int TABLE_BYTES_PER_BUCKET = 3;

  /** The superblock, the list of devices, the tables in use and the index's reserve. */
  private static final int OTHER_BUCKETS = 11;

  /** The index's share of the device, which is assumed: it varies with the size of the requests. */
  private static final double INDEX_SHARE = 0.005;

  static BucketLayout of(RealCacheSpec spec, long sizeBytes, double rate) {
    long bucketBytes = spec.unitBytes();
    long buckets = sizeBytes / bucketBytes;
    long reserve = Long.highestOneBit(2 * buckets - 1) / 1024;
    long batch = reserve > 1 ? 4 * reserve - 1 : 4;
    long tables = (TABLE_BYTES_PER_BUCKET * buckets + bucketBytes - 1) / bucketBytes;
    long journal = Math.max(2, Math.min(256, buckets / 128));
    double usable = (1 - INDEX_SHARE) * buckets - 2 * reserve - journal - OTHER_BUCKETS;

    double realSectors = (double) bucketBytes / DeviceRequest.SECTOR_BYTES;
    int sectors = (int) Math.ceil(realSectors * Math.min(1, rate * buckets / LEAST_BUCKETS));
    double scale = rate * realSectors / sectors;
    return new BucketLayout(
        sectors,
        buckets * scale,
        (int) Math.min(BlockTable.MAX_ENTRIES, Math.round(usable * scale)),
        (int) Math.max(1, Math.round(batch * scale)),
        (double) tables / (double) (batch - tables),
        scale);
  }

  double capacitySectors() {
    return buckets * bucketSectors;
  }
}
