package io.mrcmon.core.models;

import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.core.curves.CurveSample;
import io.mrcmon.core.curves.PointSample;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;
import java.util.Map;

/**
 * An example of a new model: a cache that holds only the 32 KiB in which the last request began.
 */
class ToyModel implements Model {
  long lastOffset = -1;
  private long requests;
  private long misses;
  private long epochRequests;
  private long epochMisses;
  private final ModelOptions options;

  ToyModel(ModelContext context) {
    options = context.options();
  }

  static List<ToyModel> create(ModelContext context) {
    return List.of(new ToyModel(context));
  }

  @Override
  public String id() {
    return "toy";
  }

  @Override
  public String title() {
    return "the toy";
  }

  @Override
  public Map<String, String> options() {
    return options.ofReferences(options.plan());
  }

  @Override
  public void addRequests(RequestBatch batch, int from, int to, References scratch) {
    for (int i = from; i < to; i++) {
      int missed = batch.offsets()[i] >> 15 == lastOffset >> 15 ? 0 : 1;
      lastOffset = batch.offsets()[i];
      misses += missed;
      epochMisses += missed;
    }
    requests += to - from;
    epochRequests += to - from;
  }

  @Override
  public void report(ModelReport report) {
    List<PointSample> points = List.of(new PointSample(1 << 15, misses, epochMisses, 0));
    report.curves.add(
        new CurveSample(
            "toy", CurveKind.UNKNOWN, requests, epochRequests, false, List.of(), points));
  }

  @Override
  public void endEpoch() {
    epochRequests = 0;
    epochMisses = 0;
  }

  @Override
  public void save(StateWriter out) {
    out.writeLongs(new long[] {lastOffset, requests, misses, epochRequests, epochMisses});
  }

  @Override
  public void restore(StateReader in, int version) {
    long[] saved = in.readLongs();
    lastOffset = saved[0];
    requests = saved[1];
    misses = saved[2];
    epochRequests = saved[3];
    epochMisses = saved[4];
  }
}
