package io.mrcmon.core.models.pattern;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** How many references had each pattern and each source, lately and over the volume's life. */
final class PatternCounts {
  private static final int SEQUENTIAL = 0;
  private static final int LOOPING = 1;
  private static final int BY_PC = 2;
  private static final int BY_FILE = 3;
  private static final int BY_ADDRESS = 4;

  private double[] recent = new double[BY_ADDRESS + 1];
  private double[] lifetime = new double[BY_ADDRESS + 1];

  void add(AccessPattern pattern, int references) {
    if (pattern != AccessPattern.OTHER) {
      add(pattern == AccessPattern.SEQUENTIAL ? SEQUENTIAL : LOOPING, references);
    }
  }

  void add(PatternReport.Source source, int references) {
    add(indexOf(source), references);
  }

  double recentReferences() {
    return total(recent);
  }

  long lifetimeReferences(PatternReport.Source source) {
    return (long) lifetime[indexOf(source)];
  }

  PatternReport.Source mainSource() {
    PatternReport.Source main = PatternReport.Source.ADDRESS_RUN;
    for (PatternReport.Source source : PatternReport.Source.values()) {
      main = recent[indexOf(source)] > recent[indexOf(main)] ? source : main;
    }
    return main;
  }

  PatternReport.Mix recentMix() {
    return mix(recent);
  }

  PatternReport.Mix lifetimeMix() {
    return mix(lifetime);
  }

  /** Makes the recent counts weigh less. */
  void decay(DoubleUnaryOperator aged) {
    Arrays.setAll(recent, i -> aged.applyAsDouble(recent[i]));
  }

  void save(StateWriter out) {
    out.writeDoubles(recent);
    out.writeDoubles(lifetime);
  }

  void restore(StateReader in) {
    recent = in.readDoubles();
    lifetime = in.readDoubles();
  }

  private void add(int index, int references) {
    recent[index] += references;
    lifetime[index] += references;
  }

  private static int indexOf(PatternReport.Source source) {
    return switch (source) {
      case PC -> BY_PC;
      case FILE -> BY_FILE;
      case ADDRESS_RUN -> BY_ADDRESS;
    };
  }

  private static double total(double[] counts) {
    return counts[BY_PC] + counts[BY_FILE] + counts[BY_ADDRESS];
  }

  /** Address runs are counted by the stride, so they may add up to a little over the total. */
  private static PatternReport.Mix mix(double[] counts) {
    double regular = counts[SEQUENTIAL] + counts[LOOPING];
    double total = Math.max(1, Math.max(regular, total(counts)));
    return new PatternReport.Mix(
        counts[SEQUENTIAL] / total, counts[LOOPING] / total, (total - regular) / total);
  }
}
