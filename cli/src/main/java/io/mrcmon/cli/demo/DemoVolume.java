package io.mrcmon.cli.demo;

import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.hash.Hashes;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A made-up volume: its real cache, and a seeded mix of activities. */
final class DemoVolume {
  private static final long SECOND_MICROS = 1_000_000;

  private final String name;
  private final VolumeSettings settings;
  private final List<Activity> activities;
  private final SplittableRandom random;
  private final RequestBatch batch;

  DemoVolume(String name, VolumeSettings settings, Activity... activities) {
    this.name = name;
    this.settings = settings;
    this.activities = List.of(activities);
    this.random = new SplittableRandom(Hashes.ofText(name));
    this.batch = new RequestBatch(name, 4096);
  }

  String name() {
    return name;
  }

  VolumeSettings settings() {
    return settings;
  }

  /** The requests of the next second, valid until the next call. */
  RequestBatch second(long second, long startMicros) {
    long[] left = activities.stream().mapToLong(a -> a.perSecond().applyAsLong(second)).toArray();
    long total = Arrays.stream(left).sum();
    batch.clear();
    for (long sent = 0; sent < total; sent++) {
      Activity activity = activities.get(draw(left, total - sent));
      batch.add(
          startMicros + second * SECOND_MICROS + sent * SECOND_MICROS / total,
          activity.op(),
          activity.blocks().next(random) * Activity.BLOCK_BYTES,
          (long) activity.lengthBlocks() * Activity.BLOCK_BYTES,
          activity.pc(),
          0);
    }
    return batch;
  }

  /** Draws without replacement, so that each activity keeps its exact rate. */
  private int draw(long[] left, long total) {
    long ticket = random.nextLong(total);
    int index = 0;
    while (ticket >= left[index]) {
      ticket -= left[index++];
    }
    left[index]--;
    return index;
  }
}
