package io.mrcmon.benchmarks.real;

import io.mrcmon.core.models.real.spec.RealCacheSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A real cache's own counters after one trace, as a row of a CSV file holds them.
 *
 * @param file the trace, within the folder of traces
 * @param requestRate empty for a trace that has times
 */
record Measurement(
    String file,
    RealCacheSpec cache,
    long sizeBytes,
    String requestRate,
    long reads,
    long readMisses,
    long slowReadBytes,
    long slowWriteBytes,
    long fastWriteBytes) {
  static List<Measurement> read(Path csv) throws IOException {
    return Files.readAllLines(csv).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(
            row ->
                new Measurement(
                    row[0],
                    RealCacheSpec.parse(row[1]),
                    Long.parseLong(row[2]),
                    row[3],
                    Long.parseLong(row[4]),
                    Long.parseLong(row[5]),
                    Long.parseLong(row[6]),
                    Long.parseLong(row[7]),
                    Long.parseLong(row[8])))
        .toList();
  }

  double missRatio() {
    return (double) readMisses / (double) reads;
  }
}
