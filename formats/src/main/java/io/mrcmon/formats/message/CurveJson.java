package io.mrcmon.formats.message;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.util.StdConverter;
import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.core.models.counterstack.LruEstimate;
import io.mrcmon.core.models.lease.LeaseSpec;
import io.mrcmon.core.models.pattern.PatternPolicy;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.real.spec.RealCacheSpec;

/**
 * Jackson's rules for a {@link Curve}. A message does not hold the curve's kind, so it is worked
 * out here, once, as the message is read.
 */
@JsonIgnoreProperties(value = "kind", allowSetters = true)
@JsonDeserialize(converter = CurveJson.AddKind.class)
interface CurveJson {
  /** Completes a curve that has been read. */
  final class AddKind extends StdConverter<Curve, Curve> {
    @Override
    public Curve convert(Curve curve) {
      return curve.withKind(kindOf(String.valueOf(curve.policy())));
    }

    private static CurveKind kindOf(String label) {
      if (PolicySpec.isNamedBy(label)) {
        return label.contains(":block=") ? CurveKind.OTHER_BLOCK_SIZE : CurveKind.POLICY;
      }
      if (RealCacheSpec.isNamedBy(label)) {
        return CurveKind.REAL_CACHE;
      }
      if (PatternPolicy.named(label).isPresent()) {
        return CurveKind.PATTERN_POLICY;
      }
      if (LeaseSpec.isNamedBy(label)) {
        return CurveKind.LEASE_BOUND;
      }
      return label.equals(LruEstimate.POLICY) ? CurveKind.COUNTER_STACK : CurveKind.UNKNOWN;
    }
  }
}
