package io.mrcmon.benchmarks.job;

import io.mrcmon.benchmarks.common.Flags;
import io.mrcmon.benchmarks.common.Heap;
import io.mrcmon.benchmarks.common.MarkdownTable;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.CounterStackKeys;
import io.mrcmon.formats.config.EmbeddedKeys;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;

/**
 * A whole fleet in one process, as under {@code mrcmon run}: the broker, the job and the page, and
 * the load too. Epochs and columns are equally long. The busy volumes have 16 GiB each, which is
 * first read whole, and then share the rate. Every other volume gets one request a second.
 *
 * <p>Arguments: {@code [--volumes=100000] [--busy=1000] [--rate=400000] [--minutes=15] [--epoch=5m]
 * [--checkpoint-interval=30s] [--backend=rocksdb] [--parallelism=1]}.
 */
public final class LargeFleet {
  private static final long BUSY_BYTES = 16L << 30;
  private static final long LIGHT_BYTES = 1L << 30;
  private static final Duration REPORT_PERIOD = Duration.ofSeconds(30);

  private LargeFleet() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Flags flags =
        new Flags(
            args,
            "volumes",
            "busy",
            "rate",
            "minutes",
            "epoch",
            "checkpoint-interval",
            "backend",
            "parallelism");
    int busy = (int) flags.number("busy", 1000);
    int light = (int) flags.number("volumes", 100_000) - busy;
    long rate = flags.number("rate", 400_000);
    Duration duration = Duration.ofMinutes(flags.number("minutes", 15));
    String epoch = flags.text("epoch").orElse("5m");
    Configuration config =
        Configuration.DEFAULTS
            .with(ModelKeys.EPOCH_TIME, epoch)
            .with(CounterStackKeys.COLUMN_TIME, epoch)
            .with(JobKeys.MAX_VOLUMES, Integer.toString(2 * (busy + light)))
            .with(JobKeys.PARALLELISM, flags.text("parallelism").orElse("1"))
            .with(JobKeys.CHECKPOINT_INTERVAL, flags.text("checkpoint-interval").orElse("30s"))
            .with(
                EmbeddedKeys.FLINK,
                "state.backend.type=" + flags.text("backend").orElse("rocksdb"));
    try (RunningJob job = new RunningJob(config, /* withPage= */ true);
        LoadGenerator busyLoad = new LoadGenerator(lingering(job), "busy-", busy, BUSY_BYTES);
        LoadGenerator lightLoad = new LoadGenerator(lingering(job), "light-", light, LIGHT_BYTES)) {
      for (int volume = 0; volume < busy; volume++) {
        busyLoad.sendScan(System.currentTimeMillis() * 1000);
      }
      job.awaitReferences(busyLoad.sent());
      job.awaitFreshCheckpoint();
      long scanned = busyLoad.sent();
      List<Future<?>> loads = List.of(busyLoad.start(rate), lightLoad.start(light));
      try {
        watch(job, duration, rate + light, scanned);
      } finally {
        loads.forEach(load -> load.cancel(true));
      }
    }
  }

  /** One producer stands for many hosts, and its requests should not be what fills the cores. */
  private static Configuration lingering(RunningJob job) {
    return job.config().with(KafkaKeys.PROPERTIES, "linger.ms=100");
  }

  /** The lag is counted from the schedule, so a load that cannot keep it up shows as lag too. */
  private static void watch(RunningJob job, Duration duration, long perSecond, long before)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    MarkdownTable.header(
        "seconds",
        "lag, s",
        "heap",
        "live models",
        "saved models",
        "checkpoint",
        "pause, ms",
        "epochs",
        "columns",
        "on the page");
    for (Duration at = REPORT_PERIOD; at.compareTo(duration) <= 0; at = at.plus(REPORT_PERIOD)) {
      Thread.sleep(Math.max(0, at.toMillis() - (System.nanoTime() - start) / 1_000_000));
      double done = (double) (job.metric("references") - before) / (double) perSecond;
      double seconds = (System.nanoTime() - start) / 1e9;
      RunningJob.Checkpoint checkpoint = job.lastCheckpoint();
      MarkdownTable.row(
          Math.round(seconds),
          Printable.decimal(Math.max(0, seconds - done), 1),
          Sizes.format(Heap.afterLastCollection()),
          job.metric("live_models"),
          Sizes.format(job.metric("model_bytes")),
          Sizes.format(checkpoint.writtenBytes()),
          checkpoint.pauseMillis(),
          job.metric("epochs"),
          job.metric("columns"),
          job.volumesOnThePage());
    }
    System.out.println("Live heap at the end: " + Sizes.format(RunningJob.liveHeapBytes()));
  }
}
