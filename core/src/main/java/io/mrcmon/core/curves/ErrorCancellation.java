package io.mrcmon.core.curves;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/**
 * How much of the epochs' errors is left when their misses are added up over about a window. A slot
 * of the window keeps only the plain sum of its epochs' half-widths, which takes a tenth of the
 * room that whole errors would. This turns those sums into margins.
 *
 * @param errors of the recent epochs together
 * @param halfWidths the plain sum for the same epochs, by size
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ErrorCancellation(FadingErrors errors, double[] halfWidths) {
  static final ErrorCancellation NONE = new ErrorCancellation(FadingErrors.NONE, new double[0]);

  /** After one more epoch, with the past weighted by {@code kept}. */
  ErrorCancellation with(CurveSample sample, double kept) {
    double[] sums =
        sample.points().stream()
            .mapToDouble(
                point -> kept * halfWidthAt(point.sizeBytes()) + point.epochError().halfWidth())
            .toArray();
    return new ErrorCancellation(errors.with(sample, kept), sums);
  }

  /** From 0 to 1; 1 if the epochs all err the same way. */
  double shareLeftAt(long sizeBytes) {
    double plain = halfWidthAt(sizeBytes);
    return plain == 0 ? 1 : Math.min(1, errors.at(sizeBytes).halfWidth() / plain);
  }

  private double halfWidthAt(long sizeBytes) {
    return halfWidths.length == 0 ? 0 : halfWidths[errors.indexOf(sizeBytes)];
  }

  void save(StateWriter out) {
    out.writeLongs(errors.sizesBytes());
    errors.save(out);
    out.writeDoubles(halfWidths);
  }

  static ErrorCancellation restore(StateReader in) {
    return new ErrorCancellation(FadingErrors.restore(in.readLongs(), in), in.readDoubles());
  }
}
