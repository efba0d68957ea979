package io.mrcmon.core.models.real;

import io.mrcmon.core.models.real.bcache.BcacheFront;
import io.mrcmon.core.models.real.dmcache.DmCacheFront;
import io.mrcmon.core.models.real.miniature.CacheFront;
import io.mrcmon.core.models.real.miniature.Counts;
import io.mrcmon.core.models.real.miniature.DeviceRequest;
import io.mrcmon.core.models.real.miniature.Extrapolation;
import io.mrcmon.core.models.real.miniature.Ledger;
import io.mrcmon.core.models.real.miniature.Miniature;
import io.mrcmon.core.models.real.miniature.Pieces;
import io.mrcmon.core.models.real.opencas.OpenCasFront;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.sampling.Sampling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * Passes each request through one {@link CacheFront}, and its sampled pieces on to the miniatures.
 */
final class Feeder {
  final CacheFront front;

  /** The counts of the full stream. */
  final Ledger all = new Ledger();

  private final Pieces pieces = new Pieces();

  /** By descending threshold, so that each narrows the sample of the one before. */
  private final List<Miniature> miniatures = new ArrayList<>();

  Feeder(RealCacheSpec spec, Sampling sampling) {
    front =
        switch (spec.cache()) {
          case DM_CACHE -> new DmCacheFront(spec, sampling);
          case BCACHE -> new BcacheFront(spec, sampling);
          case OPEN_CAS -> new OpenCasFront(spec, sampling);
        };
  }

  void add(Miniature miniature) {
    miniatures.add(miniature);
    miniatures.sort(Comparator.comparingLong(each -> -each.threshold()));
  }

  void remove(Miniature miniature) {
    miniatures.remove(miniature);
  }

  void accept(DeviceRequest request) {
    if (request.op == Op.DISCARD) {
      miniatures.forEach(miniature -> miniature.discard(request));
      return;
    }
    pieces.clear(miniatures.isEmpty() ? 0 : miniatures.get(0).threshold());
    all.life().addWhole(request, front.accept(request, pieces));
    for (int i = 0; pieces.count() > 0 && i < miniatures.size(); i++) {
      if (pieces.narrow(miniatures.get(i).threshold())) {
        miniatures.get(i).accept(request, pieces);
      }
    }
  }

  /**
   * Estimates a cache of this size from a miniature.
   *
   * @param period picks the life's counts or the recent ones
   */
  Extrapolation extrapolate(
      Miniature miniature, RealCacheSpec spec, long sizeBytes, Function<Ledger, Counts> period) {
    return new Extrapolation(
        period.apply(all),
        period.apply(miniature.ledger()),
        miniature.rate(),
        front.writeAmplification(spec, sizeBytes),
        miniature.wasConstrained());
  }

  void forgetCounts() {
    all.clear();
    miniatures.forEach(miniature -> miniature.ledger().clear());
  }

  void endEpoch(double kept) {
    all.endEpoch(kept);
    miniatures.forEach(miniature -> miniature.ledger().endEpoch(kept));
  }
}
