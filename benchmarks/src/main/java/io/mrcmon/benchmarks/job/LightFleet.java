package io.mrcmon.benchmarks.job;

import io.mrcmon.benchmarks.common.Flags;
import io.mrcmon.benchmarks.common.MarkdownTable;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;

/**
 * Many volumes of a few scattered requests, under the defaults of {@code mrcmon run}, with the
 * broker and the page in the same heap. It ends when the page shows them all.
 *
 * <p>Arguments: {@code [--volumes=30000] [--requests=500]}.
 */
public final class LightFleet {
  private static final long VOLUME_BYTES = 1L << 40;

  private LightFleet() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Flags flags = new Flags(args, "volumes", "requests");
    int volumes = (int) flags.number("volumes", 30_000);
    int requests = (int) flags.number("requests", 500);
    try (RunningJob job = new RunningJob(Configuration.DEFAULTS, /* withPage= */ true);
        LoadGenerator load = new LoadGenerator(job.config(), volumes, VOLUME_BYTES)) {
      long start = System.nanoTime();
      for (int volume = 0; volume < volumes; volume++) {
        load.sendPacked(requests, System.currentTimeMillis() * 1000);
      }
      while (job.volumesOnThePage() < volumes) {
        Thread.sleep(500);
      }
      long seconds = (System.nanoTime() - start) / 1_000_000_000;
      job.awaitFreshCheckpoint();
      RunningJob.Checkpoint checkpoint = job.lastCheckpoint();
      MarkdownTable.header(
          "volumes", "heap limit", "live heap", "checkpoint", "all on the page, s");
      MarkdownTable.row(
          Printable.count(volumes),
          Sizes.format(Runtime.getRuntime().maxMemory()),
          Sizes.format(RunningJob.liveHeapBytes()),
          Sizes.format(checkpoint.bytes()),
          seconds);
    }
  }
}
