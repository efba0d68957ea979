package io.mrcmon.core.models.real.dmcache;

import io.mrcmon.core.models.real.miniature.CacheFront;
import io.mrcmon.core.models.real.miniature.DeviceRequest;
import io.mrcmon.core.models.real.miniature.Miniature;
import io.mrcmon.core.models.real.miniature.Pieces;
import io.mrcmon.core.models.real.spec.RealCache;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.core.support.hash.Hashes;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/**
 * Cuts requests at the borders of chunks, and keeps smq's clocks for the miniatures.
 *
 * <p>A miniature sees some of the regions of 16 chunks, and in those one chunk of every four. So it
 * has enough regions to rank, and still sees misses to neighbouring chunks.
 */
public final class DmCacheFront implements CacheFront {
  static final int REGION_CHUNKS = 16;
  static final int CHUNK_STRIDE = 4;

  private static final int USUAL_CHUNKS = 2048;
  private static final int LEAST_CHUNKS = 256;

  private static final int UNSAMPLED = (int) (Sampler.RANKS - 1);

  final SmqClocks clocks = new SmqClocks();

  private final long chunkSectors;
  private final Sampler regionSampler;
  private final Sampler chunkSampler;
  private boolean writeBack;

  public DmCacheFront(RealCacheSpec spec, Sampling sampling) {
    chunkSectors = spec.unitBytes() / DeviceRequest.SECTOR_BYTES;
    regionSampler = sampling.sampler();
    chunkSampler = new Sampler(Sampler.Method.STRATIFIED, Hashes.seed(sampling.seed(), "chunk"));
    writeBack = spec.writesBack();
  }

  @Override
  public boolean serves(RealCacheSpec spec) {
    return spec.cache() == RealCache.DM_CACHE
        && spec.writesBack() == writeBack
        && spec.unitBytes() == chunkSectors * DeviceRequest.SECTOR_BYTES;
  }

  /** Either 1, or at most one chunk in four. */
  @Override
  public double rate(RealCacheSpec spec, long sizeBytes, Sampling sampling) {
    double chunk = (double) spec.unitBytes();
    double rate =
        CacheFront.rateFor(sizeBytes, sampling, USUAL_CHUNKS * chunk, LEAST_CHUNKS * chunk);
    boolean tooFewLeft = sizeBytes < CHUNK_STRIDE * LEAST_CHUNKS * chunk;
    return rate == 1 || tooFewLeft ? 1 : Math.min(rate, 1.0 / CHUNK_STRIDE);
  }

  @Override
  public Miniature miniature(RealCacheSpec spec, long sizeBytes, double rate) {
    return new DmCache(this, spec, sizeBytes, rate);
  }

  @Override
  public int accept(DeviceRequest request, Pieces pieces) {
    clocks.advanceTo(request.micros);
    // A write-through write that hits brings no tick. Which ones hit is unknown here, so none
    // brings one.
    if (writeBack || !request.isWrite()) {
      clocks.tickAfterRequest();
    }
    long end = request.sector + request.sectors;
    long chunk = request.sector / chunkSectors;
    int count = 0;
    for (long start = request.sector; start < end; start = ++chunk * chunkSectors) {
      long region = chunk / REGION_CHUNKS;
      boolean chosen = chunkSampler.rank(chunk) < Sampler.RANKS / CHUNK_STRIDE;
      int rank = chosen ? regionSampler.rank(region) / CHUNK_STRIDE : UNSAMPLED;
      pieces.add(start, Math.min(end, (chunk + 1) * chunkSectors), rank, region);
      count++;
    }
    return count;
  }

  /** A larger cache ranks more regions as hot, and so admits misses sooner. */
  @Override
  public boolean actsAlikeUntilFull() {
    return false;
  }

  @Override
  public void retune(RealCacheSpec spec) {
    writeBack = spec.writesBack();
  }

  @Override
  public void save(StateWriter out) {
    clocks.save(out);
  }

  @Override
  public void restore(StateReader in) {
    clocks.restore(in);
  }
}
