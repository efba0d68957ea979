package io.mrcmon.benchmarks.jmh;

import io.mrcmon.benchmarks.common.Synthetic;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.requests.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The settings that every microbenchmark inherits. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public abstract class JmhDefaults {
  /** The references in one call. */
  static final int COUNT = 1 << 20;

  /** The blocks of the volume: 16 GiB. */
  static final int BLOCKS = 1 << 20;

  /** Copies of the runs that a batch splits into. */
  static List<References> runs(RequestBatch batch) {
    List<References> runs = new ArrayList<>();
    Splitter splitter = new Splitter(Synthetic.BLOCK_BYTES, false, false, 0);
    splitter.start(batch, 0, batch.size());
    for (Splitter.Stop stop = Splitter.Stop.FULL; stop != Splitter.Stop.END; ) {
      References run = new References();
      stop = splitter.fill(run, References.CAPACITY, Long.MAX_VALUE);
      runs.add(run);
    }
    return runs;
  }
}
