package io.mrcmon.core.curves;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.function.Function;

/**
 * For each size of a curve, the error of a sum of epochs' misses in which older epochs count for
 * less.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record FadingErrors(long[] sizesBytes, MissError[] errors) {
  static final FadingErrors NONE = new FadingErrors(new long[0], new MissError[0]);

  MissError at(long sizeBytes) {
    return errors.length == 0 ? MissError.NONE : errors[indexOf(sizeBytes)];
  }

  /** A size that was not on the curve is taken for the next larger one, or else for the last. */
  int indexOf(long sizeBytes) {
    int found = Arrays.binarySearch(sizesBytes, sizeBytes);
    return found >= 0 ? found : Math.min(-found - 1, errors.length - 1);
  }

  /** The errors after one more epoch, at its sizes. */
  FadingErrors with(CurveSample sample, double kept) {
    return of(sample, point -> at(point.sizeBytes()).blend(kept, point.epochError(), 1));
  }

  static FadingErrors of(CurveSample sample, Function<PointSample, MissError> error) {
    return new FadingErrors(
        sample.points().stream().mapToLong(PointSample::sizeBytes).toArray(),
        sample.points().stream().map(error).toArray(MissError[]::new));
  }

  /** Leaves the sizes to the caller, who has them too. */
  void save(StateWriter out) {
    Arrays.stream(errors).forEach(error -> error.save(out));
  }

  static FadingErrors restore(long[] sizesBytes, StateReader in) {
    MissError[] errors = new MissError[sizesBytes.length];
    Arrays.setAll(errors, i -> MissError.restore(in));
    return new FadingErrors(sizesBytes, errors);
  }
}
