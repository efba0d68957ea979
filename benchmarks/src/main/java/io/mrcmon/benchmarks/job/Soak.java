package io.mrcmon.benchmarks.job;

import io.mrcmon.core.support.units.Durations;
import io.mrcmon.formats.config.Configuration;
import java.io.IOException;
import java.time.Duration;

/**
 * A steady load on 100 volumes of 1 GiB, with the heap and the lag at twenty points along it.
 *
 * <p>Arguments: the duration (20m), events a second (500000).
 */
public final class Soak {
  private static final int REPORTS = 20;

  private Soak() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    long micros = Durations.parseMicros(args.length > 0 ? args[0] : "20m");
    long perSecond = args.length > 1 ? Long.parseLong(args[1]) : 500_000;
    try (RunningJob job = new RunningJob(Configuration.DEFAULTS);
        LoadGenerator load = new LoadGenerator(job.config(), 100, 1L << 30)) {
      long start = System.nanoTime();
      System.out.println("seconds,events,lag_events,live_heap_bytes,model_bytes,epochs");
      for (int report = 0; report < REPORTS; report++) {
        load.sustain(perSecond, Duration.ofMillis(micros / 1000 / REPORTS));
        System.out.printf(
            "%s,%s,%s,%s,%s,%s%n",
            (System.nanoTime() - start) / 1_000_000_000,
            load.sent(),
            load.sent() - job.metric("references"),
            RunningJob.liveHeapBytes(),
            job.metric("model_bytes"),
            job.metric("epochs"));
      }
    }
  }
}
