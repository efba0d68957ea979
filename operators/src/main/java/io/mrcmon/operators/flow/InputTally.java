package io.mrcmon.operators.flow;

import io.mrcmon.formats.message.InputCounts;
import io.mrcmon.operators.serial.InFlight;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Counts what an operator sees of the input, and hands it on before each checkpoint. */
public final class InputTally {
  public static final TypeInformation<InputCounts> TYPE = InFlight.of(InputCounts.class);

  /** The side output of the counts. */
  public static final OutputTag<InputCounts> COUNTS = new OutputTag<>("input-counts", TYPE);

  private long records;
  private long requests;
  private long unkeyed;
  private long stepsBack;
  private long sentRejects;
  private @Nullable String disorderedVolume;
  private @Nullable String sharedVolume;

  public void record(Incoming record) {
    records++;
    unkeyed += record.key() == null ? 1 : 0;
  }

  public void requests(int count) {
    requests += count;
  }

  public void stepsBack(String volume, int count) {
    stepsBack += count;
    disorderedVolume = count > 0 ? volume : disorderedVolume;
  }

  public void shared(String volume) {
    sharedVolume = volume;
  }

  /** Sends what has been counted since the last call, if anything. */
  public void send(Rejects rejects, Output<?> output) {
    long rejected = rejects.count() - sentRejects;
    InputCounts counts =
        new InputCounts(
            records, requests, rejected, unkeyed, stepsBack, disorderedVolume, sharedVolume);
    if (!counts.equals(InputCounts.NONE)) {
      output.collect(COUNTS, new StreamRecord<>(counts));
    }
    sentRejects += rejected;
    records = 0;
    requests = 0;
    unkeyed = 0;
    stepsBack = 0;
    disorderedVolume = null;
    sharedVolume = null;
  }
}
