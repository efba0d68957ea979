package io.mrcmon.core.curves;

import io.mrcmon.core.requests.References;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;

/**
 * An algorithm that turns references into curves. Its state depends only on the references in
 * order, never on how they were cut into runs.
 */
public interface CurveSource {
  /** Takes references {@code [from, to)}, which lie within one epoch. */
  void add(References references, int from, int to);

  /**
   * The curves so far, at ascending sizes. Changes nothing.
   *
   * @param sizesBlocks the cache sizes that the volume reports
   */
  List<CurveSample> sample(long[] sizesBlocks);

  /** Starts the next epoch: the epoch counts of later samples begin here. */
  void endEpoch();

  void save(StateWriter out);

  /** Fills a new model, made with the same options, with what {@link #save} wrote. */
  void restore(StateReader in);
}
