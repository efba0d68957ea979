package io.mrcmon.formats.trace;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.ConfigFile;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.TraceKeys;
import io.mrcmon.formats.event.RecordDecoder;
import io.mrcmon.formats.event.Rejection;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A decoder of the input topic, and what it has given so far. */
public final class DecodedRecords implements RecordDecoder.Output {
  private final RecordDecoder decoder;
  private final Map<String, RequestBatch> batches = new LinkedHashMap<>();
  private final List<Rejection> rejections = new ArrayList<>();

  public DecodedRecords(String yaml) {
    this(ConfigFile.parse(yaml, "options", TraceKeys.LINES));
  }

  public DecodedRecords(Configuration config) {
    decoder = new RecordDecoder(config);
  }

  public DecodedRecords record(String key, String value, long timestampMillis) {
    return record(key, value.getBytes(StandardCharsets.UTF_8), timestampMillis);
  }

  public DecodedRecords record(String key, byte[] value, long timestampMillis) {
    decoder.decode(
        key == null ? null : key.getBytes(StandardCharsets.UTF_8), value, timestampMillis, this);
    return this;
  }

  public List<String> requests() {
    return batches.values().stream().flatMap(batch -> ReadResult.describe(batch).stream()).toList();
  }

  public Collection<RequestBatch> batches() {
    return batches.values();
  }

  public List<Rejection> rejections() {
    return rejections;
  }

  @Override
  public RequestBatch batchOf(String volume) {
    return batches.computeIfAbsent(volume, name -> new RequestBatch(name, 1));
  }

  @Override
  public void reject(Rejection rejection) {
    rejections.add(rejection);
  }
}
