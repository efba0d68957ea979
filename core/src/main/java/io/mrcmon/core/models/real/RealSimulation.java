package io.mrcmon.core.models.real;

import io.mrcmon.core.models.real.miniature.DeviceRequest;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.List;

/** Miniatures of some real caches at some sizes, which all start at the same request. */
public final class RealSimulation {
  /** Sizes are reviewed after this many requests, so that batching cannot move a review. */
  private static final int REVIEW_REQUESTS = 1024;

  private static final int THINNING_REQUESTS = 64 * REVIEW_REQUESTS;

  final List<SizeLadder> ladders = new ArrayList<>();

  private final List<Feeder> feeders = new ArrayList<>();
  private long keptNear;
  private long requests;
  private long lifeMicros;

  private double forgottenMicros;

  RealSimulation(List<RealCacheSpec> specs, WantedSizes sizes, Sampling sampling) {
    for (RealCacheSpec spec : specs) {
      Feeder feeder =
          feeders.stream().filter(each -> each.front.serves(spec)).findFirst().orElse(null);
      if (feeder == null) {
        feeder = new Feeder(spec, sampling);
        feeders.add(feeder);
      }
      ladders.add(new SizeLadder(spec, feeder, sampling, sizes));
    }
  }

  public void accept(DeviceRequest request) {
    lifeMicros += requests == 0 ? 0 : request.gapMicros;
    for (int i = 0; i < feeders.size(); i++) {
      feeders.get(i).accept(request);
    }
    if (++requests % REVIEW_REQUESTS == 0) {
      ladders.forEach(SizeLadder::review);
    }
    if (requests % THINNING_REQUESTS == 0) {
      ladders.forEach(ladder -> ladder.thinGrid(keptNear));
    }
  }

  /** Keeps what the caches hold, and starts to count again. */
  public void forgetCounts() {
    feeders.forEach(Feeder::forgetCounts);
    requests = 0;
    lifeMicros = 0;
    forgottenMicros = 0;
  }

  public void save(StateWriter out) {
    out.writeLong(requests);
    out.writeLong(lifeMicros);

    out.writeDouble(forgottenMicros);
    for (Feeder feeder : feeders) {
      feeder.front.save(out);
      feeder.all.save(out);
    }
    ladders.forEach(ladder -> ladder.save(out));
  }

  /** Fills a new simulation of the same caches and sizes. */
  public void restore(StateReader in) {
    requests = in.readLong();
    lifeMicros = in.readLong();

    forgottenMicros = in.readDouble();
    for (Feeder feeder : feeders) {
      feeder.front.restore(in);
      feeder.all.restore(in);
    }
    ladders.forEach(ladder -> ladder.restore(in));
  }

  /** Keeps the grid's sizes around this one, however large the footprint grows. */
  void keepSizesNear(long sizeBytes) {
    keptNear = sizeBytes;
  }

  /** Ends an epoch, and fades the recent counts so that they stand for no longer than this. */
  void endEpoch(double windowMicros) {
    double kept = Math.min(1, windowMicros / recentMicros());
    feeders.forEach(feeder -> feeder.endEpoch(kept));
    forgottenMicros = lifeMicros - kept * recentMicros();
  }

  long requests() {
    return requests;
  }

  long lifeMicros() {
    return lifeMicros;
  }

  /** The time that the recent counts cover. */
  double recentMicros() {
    return lifeMicros - forgottenMicros;
  }
}
