package io.mrcmon.benchmarks.jmh;

import io.mrcmon.benchmarks.common.Synthetic;
import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.ModelOptions;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.event.PackedBatch;
import io.mrcmon.formats.event.RecordDecoder;
import io.mrcmon.formats.event.Rejection;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

/** Decoding one event, and saving and restoring the default models of a 16 GiB volume. */
public class CodecCost extends JmhDefaults implements RecordDecoder.Output, VolumeListener {
  private static final int EVENTS = 4096;

  private final RecordDecoder decoder = new RecordDecoder(Configuration.DEFAULTS);
  private final RequestBatch decoded = new RequestBatch("volume", EVENTS);
  private final RequestBatch events = new Synthetic(BLOCKS).next(EVENTS);
  private final byte[] packed = PackedBatch.encode(events);
  private final List<byte[]> json = IntStream.range(0, EVENTS).mapToObj(this::json).toList();
  private final ModelOptions options = ModelKeys.options(Configuration.DEFAULTS);
  private final VolumeModel model = new VolumeModel("volume", options);
  private byte[] saved;

  @Setup
  public void fill() {
    model.accept(new Synthetic(BLOCKS).next(4 * COUNT), new References(), this);
    saved = model.save();
  }

  @Benchmark
  @OperationsPerInvocation(EVENTS)
  public int decodePacked() {
    decoded.clear();
    decoder.decode(null, packed, 0, this);
    return decoded.size();
  }

  @Benchmark
  @OperationsPerInvocation(EVENTS)
  public int decodeJson() {
    decoded.clear();
    json.forEach(event -> decoder.decode(null, event, 0, this));
    return decoded.size();
  }

  @Benchmark
  public byte[] saveModel() {
    return model.save();
  }

  @Benchmark
  public VolumeModel restoreModel() {
    return VolumeModel.restore("volume", options, saved);
  }

  private byte[] json(int i) {
    return "{\"volume\":\"volume\",\"time_us\":%s,\"op\":\"read\",\"offset\":%s,\"length\":16384}"
        .formatted(events.timesMicros()[i], events.offsets()[i])
        .getBytes(StandardCharsets.UTF_8);
  }

  @Override
  public RequestBatch batchOf(String volume) {
    return decoded;
  }

  @Override
  public void reject(Rejection rejection) {
    throw new IllegalStateException(rejection.message());
  }

  @Override
  public void epoch(EpochSample sample) {}

  @Override
  public void column(Column column) {}
}
