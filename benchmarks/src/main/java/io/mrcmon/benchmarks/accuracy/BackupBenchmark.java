package io.mrcmon.benchmarks.accuracy;

import io.mrcmon.benchmarks.common.Flags;
import io.mrcmon.benchmarks.common.MarkdownTable;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.formats.text.Printable;

/** Prints what a backup leaves of the curves' resolution, two million references later. */
public final class BackupBenchmark {
  private static final String POLICIES = "lru,arc,lirs,2q";

  private BackupBenchmark() {}

  /** Arguments: {@code [--seeds=N]}. */
  public static void main(String[] args) {
    long seeds = new Flags(args, "seeds").number("seeds", 3);
    MarkdownTable.header(
        "Backup",
        "Seed",
        "Sizes in the working range",
        "Of LRU",
        "Worst error of LRU's recent ratio",
        "Points of all curves",
        "Saved KiB");
    for (long seed = 0; seed < seeds; seed++) {
      print("none", seed, new BackupTrial(POLICIES, seed).work().work());
      print("between", seed, new BackupTrial(POLICIES, seed).work().backup().work());
      print("first", seed, new BackupTrial(POLICIES, seed).backup().work());
    }
  }

  private static void print(String when, long seed, BackupTrial trial) {
    StateWriter saved = new StateWriter();
    trial.simulation().save(saved);
    MarkdownTable.row(
        when,
        seed,
        trial.fewestSizes(),
        trial.lruSizes(),
        Printable.decimal(trial.worstLruError(), 4),
        trial.points(),
        saved.toByteArray().length >> 10);
  }
}
