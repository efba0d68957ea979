package io.mrcmon.benchmarks.serve;

import io.mrcmon.core.advice.epoch.EpochTracker;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.CounterStackKeys;
import io.mrcmon.formats.config.ModelKeys;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * What the default models publish of one volume, with epochs and columns of five minutes.
 *
 * @param tuning its last message
 */
record ModelledVolume(Tuning tuning, List<Column> columns) {
  private static final int BLOCK_BYTES = 16 << 10;
  private static final long START_MICROS =
      Instant.parse("2026-01-05T00:00:00Z").toEpochMilli() * 1000;

  /** Models skewed requests of one block each, under a cache of a quarter of the volume's size. */
  static ModelledVolume of(long seed, long volumeBytes, int perSecond, Duration age) {
    Configuration config =
        Configuration.DEFAULTS
            .with(ModelKeys.EPOCH_TIME, "5m")
            .with(CounterStackKeys.COLUMN_TIME, "5m");
    VolumeModel model = new VolumeModel("volume", ModelKeys.options(config));
    model.configure(new VolumeSettings(volumeBytes / 4, "lru", 0.5, "pool", 1, 0));
    EpochTracker tracker = new EpochTracker();
    List<Tuning> messages = new ArrayList<>();
    List<Column> columns = new ArrayList<>();
    VolumeListener listener =
        new VolumeListener() {
          @Override
          public void epoch(EpochSample sample) {
            messages.add(tracker.accept(sample));
          }

          @Override
          public void column(Column column) {
            columns.add(column);
          }
        };
    SplittableRandom random = new SplittableRandom(seed);
    RequestBatch batch = new RequestBatch("volume", 60 * perSecond);
    References scratch = new References();
    for (long minute = 0; minute < age.toMinutes(); minute++) {
      batch.reset("volume");
      for (int i = 0; i < 60 * perSecond; i++) {
        long block = (long) (Math.pow(random.nextDouble(), 2) * (double) volumeBytes / BLOCK_BYTES);
        batch.add(
            START_MICROS + minute * 60_000_000 + i * 1_000_000L / perSecond,
            random.nextInt(4) == 0 ? Op.WRITE : Op.READ,
            block * BLOCK_BYTES,
            BLOCK_BYTES);
      }
      model.accept(batch, scratch, listener);
    }
    return new ModelledVolume(messages.get(messages.size() - 1), columns);
  }
}
