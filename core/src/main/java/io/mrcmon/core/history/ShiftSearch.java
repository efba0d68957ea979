package io.mrcmon.core.history;

import io.mrcmon.core.models.counterstack.DistanceHistogram.HitCurve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Searches for the time shifts under which volumes that share a cache miss least, or most (section
 * 8.3). It moves one volume at a time to its best shift, until no move helps, so what it finds need
 * not be the best of all combinations.
 */
public final class ShiftSearch {
  /** A smaller gain is within the counters' noise, and not worth moving a job for. */
  private static final double LEAST_GAIN = 0.0005;

  /**
   * A shift for each volume, in the order given, and what it yields.
   *
   * @param missRatios at each size of the search
   */
  public record Plan(List<Long> shiftsMicros, List<Double> missRatios) {
    public double meanMissRatio() {
      return missRatios.stream().mapToDouble(ratio -> ratio).average().orElse(0);
    }
  }

  private final List<Timeline> volumes;
  private final Set<String> movable;
  private final List<Long> choicesMicros;
  private final long[] sizesBlocks;
  private final Map<List<Long>, Plan> tried = new ConcurrentHashMap<>();
  private final Workload workload;

  /**
   * Prepares a search of a slice. The slice chooses each volume's columns before any shift, so
   * every plan has the same references.
   *
   * @param movable the names of the volumes that may move
   * @param choicesMicros the shifts to try; of equally good ones, the first is kept
   */
  public ShiftSearch(
      Workload workload, Set<String> movable, List<Long> choicesMicros, long[] sizesBlocks) {
    this.workload = workload;
    this.volumes = workload.timelines();
    this.movable = Set.copyOf(movable);
    this.choicesMicros = List.copyOf(choicesMicros);
    this.sizesBlocks = sizesBlocks.clone();
  }

  public Plan unshifted() {
    return plan(Collections.nCopies(volumes.size(), 0L));
  }

  public Plan best() {
    return descend(1);
  }

  public Plan worst() {
    return descend(-1);
  }

  private Plan descend(int sign) {
    Plan current = unshifted();
    Plan before;
    do {
      before = current;
      for (int volume = 0; volume < volumes.size(); volume++) {
        if (movable.contains(volumes.get(volume).volume())) {
          current = bestMove(current, volume, sign);
        }
      }
    } while (!current.equals(before));
    return current;
  }

  private Plan bestMove(Plan start, int volume, int sign) {
    List<Plan> moves =
        choicesMicros.parallelStream().map(shift -> moved(start, volume, shift)).toList();
    Plan best = start;
    for (Plan move : moves) {
      best = sign * (best.meanMissRatio() - move.meanMissRatio()) > LEAST_GAIN ? move : best;
    }
    return best;
  }

  private Plan moved(Plan start, int volume, long shiftMicros) {
    List<Long> shifts = new ArrayList<>(start.shiftsMicros());
    shifts.set(volume, shiftMicros);
    return plan(List.copyOf(shifts));
  }

  private Plan plan(List<Long> shiftsMicros) {
    Plan plan = tried.get(shiftsMicros);
    if (plan == null) {
      HitCurve hits = workload.likelyHits(shiftsMicros);
      double references = (double) workload.references();
      plan =
          new Plan(
              shiftsMicros,
              Arrays.stream(sizesBlocks).mapToObj(size -> 1 - hits.at(size) / references).toList());
      tried.put(shiftsMicros, plan);
    }
    return plan;
  }
}
